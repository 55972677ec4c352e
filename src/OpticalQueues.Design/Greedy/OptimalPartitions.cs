namespace OpticalQueues.Design;

/// <summary>Finds the one or two partitions with the largest reach, by Euclid's algorithm on the fibers and the limit.</summary>
internal static class OptimalPartitions
{
    public static IEnumerable<Partition> Of(int fibers, int limit) => limit >= fibers
        ? [Partition.From(Enumerable.Repeat(1, fibers))]
        : Spread(fibers, limit, front: true).Select(Partition.From);

    // The larger parts are spread as evenly as they can be. The gaps between them are the same problem again, mirrored.
    private static IEnumerable<int[]> Spread(int total, int parts, bool front)
    {
        (int size, int larger) = Math.DivRem(total, parts);
        if (larger > 0)
        {
            return Spread(parts, larger, !front).Select(runs => runs.SelectMany(Run).ToArray());
        }

        int tilt = front ? 1 : -1;
        return parts == 1 ? [[size]] : [[.. Plain(parts)], [size + tilt, .. Plain(parts - 2), size - tilt]];

        IEnumerable<int> Plain(int count) => Enumerable.Repeat(size, count);

        IEnumerable<int> Run(int length) => front ? Plain(length - 1).Prepend(size + 1) : Plain(length - 1).Append(size + 1);
    }
}
