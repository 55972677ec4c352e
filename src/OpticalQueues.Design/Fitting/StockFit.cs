namespace OpticalQueues.Design;

/// <summary>A spool to buy, and the delays and the reach with it.</summary>
internal sealed record Purchase(long Slots, double? Metres, IReadOnlyList<long> Delays, long Reach);

/// <summary>The spools of a stock that reach furthest, as few as possible, and the one more that would help most.</summary>
internal sealed record StockFit(IReadOnlyList<Spool> Spools, long Reach, IReadOnlyList<Misfit> Misfits, Purchase? Buy)
{
    public static StockFit Of(Stock stock, int limit, QueueKind queue, int? fibers, CancellationToken cancellation)
    {
        SpoolSearch search = new(
            stock.Spools, Limits.RequireLimit(limit), queue, Limits.RequireFibers(fibers ?? Limits.MaxFibers), cancellation);
        Selection owned = search.Best();
        Selection bought = search.BestWithPurchase(owned);
        return new(
            owned.Spools(),
            owned.Reach,
            stock.Misfits,
            bought.Bought is { } slots
                ? new(slots, stock.Glass?.MetresOf(slots), [.. bought.Spools().Select(s => s.Slots)], bought.Reach)
                : null);
    }
}
