using System.Numerics;

namespace OpticalQueues.Design;

/// <summary>The reach recurrence. A row holds the reach of some fibers under the limits 0, 1, 2 and so on.</summary>
internal static class ReachRow
{
    /// <summary>Turns a row into the row of the same fibers and one more.</summary>
    public static void Append<T>(Span<T> row, T delay)
        where T : IBinaryInteger<T>
    {
        T needed = delay - T.One;

        // Downward, because each entry needs the old value of the one below it. Rows ascend, so the first miss is the end.
        for (int limit = row.Length - 1; limit >= 1 && row[limit] >= needed; limit--)
        {
            row[limit] = delay + row[limit - 1];
        }
    }
}
