using System.Numerics;

namespace OpticalQueues.Design;

/// <summary>What some fibers can do under a limit, beside the best that as many fibers could do.</summary>
internal sealed record Analysis(FiberDelays Delays, int Limit)
{
    public IReadOnlyList<BigInteger> ReachByLimit { get; } = Delays.ReachByLimit(Limit);

    public BigInteger Reach => ReachByLimit[Limit];

    public BigInteger OptimalReach => GreedyDesign.Optimal(Delays.Count, Limit)[0].Reach;

    public BigInteger PowersOfTwoReach => GreedyDesign.ReachOfPowersOfTwo(Delays.Count, Limit);

    public string? WhyNotCascade => FiberClasses.WhyNotClassA(Delays);

    public string? WhyNotMux => FiberClasses.WhyNotClassB(Delays);

    public static Analysis Of(FiberChoice choice)
    {
        (FiberDelays delays, int limit) = choice.Resolve();
        return new(delays, limit);
    }
}
