using System.Numerics;

namespace OpticalQueues.Design.Tests;

/// <summary>The theory's definitions, taken literally and sharing nothing with the code under test.</summary>
internal static class ByDefinition
{
    /// <summary>The fibers of a delay, from 1 and ascending, or null if a remainder is left.</summary>
    public static List<int>? Route(IReadOnlyList<int> delays, int delay)
    {
        List<int> fibers = [];
        for (int fiber = delays.Count; fiber > 0; fiber--)
        {
            if (delay >= delays[fiber - 1])
            {
                delay -= delays[fiber - 1];
                fibers.Insert(0, fiber);
            }
        }

        return delay == 0 ? fibers : null;
    }

    public static int Reach(IReadOnlyList<int> delays, int limit)
    {
        int reach = 0;
        while (Route(delays, reach + 1)?.Count <= limit)
        {
            reach++;
        }

        return reach;
    }

    public static bool IsClassA(IReadOnlyList<int> delays) => delays.Index().All(d => d.Item <= delays.Take(d.Index).Sum() + 1);

    public static bool IsClassB(IReadOnlyList<int> delays) =>
        delays.Take(1).All(first => first == 1)
        && delays.Zip(delays.Skip(1)).All(d => d.First <= d.Second && d.Second <= 2 * d.First);

    public static FiberDelays ToFibers(this IEnumerable<int> delays) =>
        FiberDelays.From(delays.Select(delay => (BigInteger)delay));

    public static int[] ToInts(this IEnumerable<BigInteger> numbers) => [.. numbers.Select(number => (int)number)];
}
