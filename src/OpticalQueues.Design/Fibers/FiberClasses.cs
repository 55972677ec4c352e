using System.Numerics;

namespace OpticalQueues.Design;

/// <summary>Finds the first fiber that keeps a sequence out of a class, and says what would do in its place.</summary>
internal static class FiberClasses
{
    public static string? WhyUnfitFor(QueueKind queue, FiberDelays delays) =>
        queue == QueueKind.Mux ? WhyNotClassB(delays) : WhyNotClassA(delays);

    public static string? WhyNotClassA(FiberDelays delays)
    {
        BigInteger sum = delays[0];
        for (int i = 1; i < delays.Count && delays[0].IsOne; sum += delays[i++])
        {
            if (delays[i] > sum + 1)
            {
                return $"Fiber {i + 1} is {delays[i]} slots, but those before it add up to {sum}, "
                    + $"so a delay of {sum + 1} has no route. Use 1 to {sum + 1}.";
            }
        }

        return WhyNotStartingAtOne(delays);
    }

    public static string? WhyNotClassB(FiberDelays delays)
    {
        for (int i = 1; i < delays.Count && delays[0].IsOne; i++)
        {
            BigInteger before = delays[i - 1];
            if (delays[i] < before || delays[i] > 2 * before)
            {
                return $"Fiber {i + 1} is {delays[i]} {(delays[i].IsOne ? "slot" : "slots")}, "
                    + (delays[i] < before ? "less than " : "more than twice ")
                    + $"fiber {i} ({before}), so multiplexed packets could collide. Use {before} to {2 * before}.";
            }
        }

        return WhyNotStartingAtOne(delays);
    }

    private static string? WhyNotStartingAtOne(FiberDelays delays) =>
        delays[0].IsOne ? null : $"Fiber 1 is {delays[0]} slots, but every queue needs a first fiber of one slot. Use 1.";
}
