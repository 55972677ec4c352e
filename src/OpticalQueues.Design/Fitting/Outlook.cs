namespace OpticalQueues.Design;

/// <summary>
/// Bounds what a selection can still become. It runs the search over the spools to come, but for each number of spools
/// keeps one row only: the best of every entry, even where no single selection has them all.
/// </summary>
internal sealed class Outlook(long[] spools, int limit, QueueKind queue, int maxCount)
{
    // By the number of spools added, before and after a purchase. Each row has the longest spool as an extra last entry.
    private readonly long[][] unbought = Rows(maxCount, limit), bought = Rows(maxCount, limit);

    /// <summary>The entries computed so far.</summary>
    public long Steps { get; private set; }

    /// <summary>A reach that the selection cannot pass, and a number of spools with fewer than which it cannot get there.</summary>
    public Merit Of(Selection selection, int next, bool mayBuy)
    {
        int room = Math.Min(maxCount - selection.Count, spools.Length - next + (mayBuy ? 1 : 0));
        for (int added = 0; added <= room; added++)
        {
            selection.Row.CopyTo(unbought[added], 0);
            unbought[added][^1] = selection.Longest;
            unbought[added].CopyTo(bought[added], 0);
        }

        for (int spool = next; spool <= spools.Length; spool++)
        {
            int most = Math.Min(room - 1, spool - next + (mayBuy ? 1 : 0));
            for (int added = most; added >= 0 && mayBuy; added--)
            {
                Extend(unbought[added], bought[added + 1], spool > 0 ? spools[spool - 1] : 1, spool < spools.Length ? spools[spool] : long.MaxValue);
            }

            for (int added = most; added >= 0 && spool < spools.Length; added--)
            {
                Extend(unbought[added], unbought[added + 1], spools[spool], spools[spool]);
                if (mayBuy)
                {
                    Extend(bought[added], bought[added + 1], spools[spool], spools[spool]);
                }
            }
        }

        return Enumerable.Range(0, room + 1)
            .Max(added => new Merit(Math.Max(unbought[added][limit], bought[added][limit]), selection.Count + added));
    }

    private static long[][] Rows(int maxCount, int limit) => [.. Enumerable.Range(0, maxCount + 1).Select(_ => new long[limit + 2])];

    /// <summary>Raises each entry of one row to what the best spool within a range makes of another row.</summary>
    private void Extend(long[] from, long[] to, long shortest, long longest)
    {
        longest = Math.Min(longest, Selection.LongestAfter(from[limit + 1], from[limit], queue));
        Steps += limit + 2;
        if (longest < shortest)
        {
            return;
        }

        to[limit + 1] = Math.Max(to[limit + 1], longest);
        for (int i = limit; i >= 1; i--)
        {
            long entry = from[i] + 1 >= shortest ? Math.Min(from[i] + 1, longest) + from[i - 1] : from[i];
            if (entry > to[i])
            {
                to[i] = entry;
            }
        }
    }
}
