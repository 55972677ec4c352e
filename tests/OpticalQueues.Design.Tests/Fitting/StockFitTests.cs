using CsCheck;

namespace OpticalQueues.Design.Tests.Fitting;

public sealed class StockFitTests
{
    [Fact]
    public void The_choice_is_the_best_and_smallest_of_all_subsets() => Cases(most: 11).ForAll(400, draw =>
    {
        (int[] stock, int limit, QueueKind queue, int fibers) = draw;
        StockFit fit = Fit(stock, limit, queue, fibers);
        int[] chosen = [.. fit.Spools.Select(spool => stock[spool.Place - 1])];
        Assert.Equal(BestSubset(stock, limit, queue, fibers), ((int)fit.Reach, chosen.Length));
        Assert.Equal(fit.Reach, ByDefinition.Reach(chosen, limit));
        Assert.Equal(chosen.Order(), chosen);
        Assert.Distinct(fit.Spools.Select(spool => spool.Place));
        Assert.True(Serves(chosen, queue));
    });

    [Fact]
    public void No_length_would_help_more_than_the_one_to_buy() => Cases(most: 7).ForAll(300, draw =>
    {
        (int[] stock, int limit, QueueKind queue, int fibers) = draw;
        StockFit fit = Fit(stock, limit, queue, fibers);
        int best = Enumerable.Range(1, stock.Sum() + 1).Max(length => BestSubset([.. stock, length], limit, queue, fibers).Reach);
        Assert.Equal(best > fit.Reach ? best : null, fit.Buy?.Reach);
        if (fit.Buy is { } buy)
        {
            Assert.Equal(best, BestSubset([.. stock, (int)buy.Slots], limit, queue, fibers).Reach);
            Assert.Equal(best, ByDefinition.Reach([.. buy.Delays.Select(delay => (int)delay)], limit));
        }
    });

    [Theory]
    [InlineData(QueueKind.Mux)]
    [InlineData(QueueKind.Compressor)]
    public void An_optimal_design_is_found_among_40_spools(QueueKind queue)
    {
        int[] optimum = [1, 2, 3, 6, 10, 14, 28, 46, 64, 128, 210, 420, 712, 1004, 2008, 3304];
        int[] others = [.. Enumerable.Range(4, 24).Select(i => (int)Math.Pow(1.36, i))];
        StockFit fit = Fit([.. others, .. optimum], limit: 6, queue, fibers: 16);
        Assert.Equal(4599, fit.Reach);
        Assert.Null(fit.Buy);
    }

    [Fact]
    public void The_largest_stock_does_not_overflow()
    {
        string[] powers = [.. Enumerable.Range(0, 62).Select(i => $"{1L << i}")];
        var fit = StockFit.Of(Stock.Parse(powers, null), 63, QueueKind.Mux, null, default);
        Assert.Equal(((1L << 62) - 1, 1L << 62, long.MaxValue), (fit.Reach, fit.Buy!.Slots, fit.Buy.Reach));
        Checks.Refused("stock", () => Stock.Parse([.. powers, "1"], null), "2^62");
    }

    [Fact]
    public void Lengths_become_slots_and_the_rest_are_named()
    {
        // A slot is 20 m, and the overhead stands for 2 m of each loop.
        var glass = Glass.Parse("100ns", "10ns", 1.49896229, "5cm");
        var fit = StockFit.Of(Stock.Parse(["38.05", "18m", "58.06m", "0.078km", "3"], glass), 2, QueueKind.Mux, null, default);
        Assert.Equal([new(2, 1), new(1, 2), new Spool(4, 4)], fit.Spools);
        Assert.Equal(
            [(3, 3, 58), (5, 1, 18)], fit.Misfits.Select(m => (m.Place, m.NearestSlots, Math.Round(m.NearestMetres, 6))));
        Assert.Equal((fit.Buy!.Slots * 20) - 2, fit.Buy.Metres!.Value, 1e-9);
    }

    [Fact]
    public void A_wrong_stock_is_refused()
    {
        Assert.Equal(1024, Stock.Parse([.. Enumerable.Repeat("1", 1024)], null).Spools.Count);
        Checks.Refused("stock", () => Stock.Parse([.. Enumerable.Repeat("1", 1025)], null), "1,024");
        Checks.Refused("stock", () => Stock.Parse([], null), "empty");
        Checks.Refused("stock", () => Stock.Parse(["1", "20.4m"], null), "Spool 2", "give the slot");
        Checks.Refused("stock", () => Stock.Parse(["0"], Glass.Parse("1ns", null, null, null)), "Spool 1");
        Checks.Refused("tolerance", () => Stock.Parse(["1"], Glass.Parse("1ns", null, null, "1m")));
    }

    [Fact]
    public void A_search_can_be_cancelled() => Assert.Throws<OperationCanceledException>(() =>
        StockFit.Of(Stock.Parse(["1", "2", "3"], null), 2, QueueKind.Mux, null, new(canceled: true)));

    // Each spool is up to 2.3 times the one before, so that gaps which only the multiplexer minds do occur.
    private static Gen<(int[] Stock, int Limit, QueueKind Queue, int Fibers)> Cases(int most) => Gen.Select(
        Gen.Double[0.9, 2.3].Array[1, most].Select(steps =>
            steps.Select((_, i) => Math.Max(1, (int)(0.7 * steps.Take(i + 1).Aggregate((a, b) => a * b)))).Reverse().ToArray()),
        Gen.Int[1, 5],
        Gen.Enum<QueueKind>(),
        Gen.Int[1, most + 1]);

    private static StockFit Fit(int[] stock, int limit, QueueKind queue, int fibers) =>
        StockFit.Of(Stock.Parse([.. stock.Select(slots => $"{slots}")], null), limit, queue, fibers, default);

    private static bool Serves(int[] delays, QueueKind queue) =>
        queue == QueueKind.Mux ? ByDefinition.IsClassB(delays) : ByDefinition.IsClassA(delays);

    private static (int Reach, int Count) BestSubset(int[] stock, int limit, QueueKind queue, int fibers) =>
        Enumerable.Range(0, 1 << stock.Length)
            .Select(mask => stock.Where((_, i) => ((mask >> i) & 1) == 1).Order().ToArray())
            .Where(subset => subset.Length <= fibers && Serves(subset, queue))
            .Select(subset => (Reach: ByDefinition.Reach(subset, limit), Count: subset.Length))
            .MaxBy(merit => (merit.Reach, -merit.Count));
}
