namespace OpticalQueues.Devices.Matrices;

/// <summary>The step from one set of a bench's connections to the next, each as output by input.</summary>
internal sealed class MatrixChange(IReadOnlyDictionary<int, int> before, IReadOnlyDictionary<int, int> after)
{
    public IReadOnlyDictionary<int, int> Before => before;

    public IReadOnlyDictionary<int, int> After => after;

    public KeyValuePair<int, int>[] Breaks { get; } = [.. before.Except(after).OrderBy(pair => pair.Key)];

    public KeyValuePair<int, int>[] Makes { get; } = [.. after.Except(before).OrderBy(pair => pair.Key)];

    /// <summary>What is left between the breaks and the makes.</summary>
    public IReadOnlyDictionary<int, int> Kept => before.Intersect(after).ToDictionary();
}
