namespace OpticalQueues.Design;

/// <summary>
/// An exact search that goes through the spools from the shortest, taking or leaving each. The reach recurrence never turns
/// a better row into a worse one, so only the selections that no other beats need to be kept.
/// </summary>
internal sealed class SpoolSearch(IReadOnlyList<Spool> spools, int limit, QueueKind queue, int maxCount, CancellationToken cancellation)
{
    // Counted in steps and not in seconds, so that every machine answers or refuses the same stock.
    private const long MaxSteps = 2_000_000_000;

    private long steps;

    /// <summary>The fewest spools with the largest reach, or none if that reach is not above <paramref name="toBeat"/>.</summary>
    public Selection Best(bool mayBuy, long toBeat)
    {
        Selection none = new(Math.Min(limit, Math.Min(maxCount, spools.Count + 1)));
        Selection best = none;
        List<Selection> kept = [none];
        for (int next = 0; next <= spools.Count; next++)
        {
            if (mayBuy)
            {
                kept.AddRange([.. kept.Where(selection => selection.Bought is null).SelectMany(selection => Purchases(selection, next))]);
            }

            if (next < spools.Count)
            {
                kept.AddRange([.. kept.Where(s => CanTake(s, spools[next].Slots)).Select(s => s.With(spools[next]))]);
            }

            best = kept.Where(s => s.Reach > toBeat).Prepend(best).MaxBy(s => (s.Reach, -s.Count))!;
            kept = next + 1 < spools.Count || (mayBuy && next < spools.Count)
                ? Unbeaten(kept, spools[mayBuy ? next : next + 1].Slots)
                : [];
        }

        return best;
    }

    private bool CanTake(Selection selection, long slots) => selection.Count < maxCount && slots <= LongestNext(selection);

    /// <summary>A spool longer than this adds nothing, or is one that the queue cannot have.</summary>
    private long LongestNext(Selection selection) => queue == QueueKind.Mux && selection.Count > 0 && selection.Longest <= selection.Reach / 2
        ? 2 * selection.Longest
        : selection.Reach + 1;

    // A longer spool is better until it is too long for one more limit, so only those edges are worth buying.
    private IEnumerable<Selection> Purchases(Selection selection, int next)
    {
        long shortest = next > 0 ? spools[next - 1].Slots : 1;
        long longest = Math.Min(LongestNext(selection), next < spools.Count ? spools[next].Slots : long.MaxValue);
        return selection.Row.Skip(1).Select(reach => Math.Min(reach + 1, longest)).Distinct()
            .Where(slots => slots >= shortest && CanTake(selection, slots))
            .Select(slots => selection.With(new(Place: 0, slots)));
    }

    private List<Selection> Unbeaten(List<Selection> selections, long shortestToCome)
    {
        List<Selection> unbeaten = [];
        foreach (Selection selection in selections.Where(s => CanTake(s, shortestToCome))
            .OrderBy(s => s.Count).ThenByDescending(s => s.Reach).ThenByDescending(s => s.Longest))
        {
            // Entries too small for any spool to come never change again, and only the last of them is still read.
            // Nor can an entry be carried up to the limit by more spools than may still be taken.
            long[] row = selection.Row;
            int lowest = Math.Max(
                Array.FindIndex(row, reach => reach >= shortestToCome - 1) - 1, row.Length - 1 - (maxCount - selection.Count));
            if (!IsBeaten(selection, Math.Max(lowest, 1), unbeaten))
            {
                unbeaten.Add(selection);
            }

            cancellation.ThrowIfCancellationRequested();
            if (steps > MaxSteps)
            {
                throw new InvalidRequestException(
                    "stock", $"An exact search of these {spools.Count} spools would take too long. Offer fewer, or lower the limit.");
            }
        }

        return unbeaten;
    }

    private bool IsBeaten(Selection selection, int lowest, List<Selection> others)
    {
        long[] row = selection.Row;
        long longestNext = LongestNext(selection);
        steps += 8 * row.Length;
        for (int other = others.Count - 1; other >= 0; other--)
        {
            Selection rival = others[other];
            int i = row.Length - 1;
            while (i >= lowest && rival.Row[i] >= row[i])
            {
                i--;
            }

            steps += row.Length - i;
            if (i < lowest && LongestNext(rival) >= longestNext && (rival.Bought is null || selection.Bought is not null))
            {
                return true;
            }
        }

        return false;
    }
}
