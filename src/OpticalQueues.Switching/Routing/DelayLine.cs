using OpticalQueues.Design;

namespace OpticalQueues.Switching;

/// <summary>The one standing frame that makes a bench a fixed delay, passed by the guard.</summary>
internal sealed class DelayLine
{
    public DelayLine(BenchLayout layout, long delay)
    {
        RequireWithinReach(layout, delay);
        Fibers = layout.Delays.Route(delay);
        int[] way = [.. (layout.Wiring.Descending ? Fibers.Reverse() : Fibers).Select(Ports.OfFiber)];
        Frame = new Guard(layout.Wiring, layout.Limit).CheckStanding([.. way.Prepend(0).Zip(way.Append(Ports.Out))]);
    }

    /// <summary>The fibers on the way, ascending.</summary>
    public IReadOnlyList<int> Fibers { get; }

    public FrameBlock Frame { get; }

    public static void RequireWithinReach(BenchLayout layout, long delay)
    {
        if (delay < 0 || delay > layout.Reach)
        {
            throw new InvalidRequestException(
                "delay",
                $"The delay is {delay} slots, but within the limit of {layout.Limit} these fibers reach {layout.Reach}. " +
                $"Use 0 to {layout.Reach}.");
        }
    }
}
