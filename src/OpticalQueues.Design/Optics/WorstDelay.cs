using System.Numerics;

namespace OpticalQueues.Design;

/// <summary>Finds the delay whose route does the most harm, where harm adds up over fibers, without trying every delay.</summary>
internal static class WorstDelay
{
    /// <summary>
    /// The worst of the delays 0 to <paramref name="reach"/>, in steps that grow with the square of the fibers.
    /// </summary>
    public static long Find(FiberDelays fibers, BigInteger reach, Func<int, double> harmOfFiber)
    {
        long[] delays = [.. fibers.Select(delay => (long)delay)];
        double[] harms = [.. Enumerable.Range(1, delays.Length).Select(harmOfFiber)];

        // The worst of the remainders too small to take fiber i, which are left to the fibers before it.
        var worstBelow = new (double Harm, long Delay)[delays.Length];
        for (int i = 0; i < delays.Length; i++)
        {
            worstBelow[i] = WorstUpTo(delays[i] - 1, i);
        }

        return WorstUpTo((long)reach, delays.Length).Delay;

        // A smaller delay shares the route of the largest down to some fiber, which it does not take.
        (double Harm, long Delay) WorstUpTo(long largest, int count)
        {
            (double Harm, long Delay) shared = (0, 0), worst = (0, 0);
            for (int i = count - 1; i >= 0; i--)
            {
                if (largest - shared.Delay >= delays[i])
                {
                    worst = Worse(worst, (shared.Harm + worstBelow[i].Harm, shared.Delay + worstBelow[i].Delay));
                    shared = (shared.Harm + harms[i], shared.Delay + delays[i]);
                }
            }

            return Worse(shared, worst);
        }
    }

    private static (double Harm, long Delay) Worse((double Harm, long Delay) a, (double Harm, long Delay) b) =>
        b.Harm > a.Harm ? b : a;
}
