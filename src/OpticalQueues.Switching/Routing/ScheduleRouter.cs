namespace OpticalQueues.Switching;

/// <summary>Copies a schedule into frames, whatever the packets.</summary>
internal sealed class ScheduleRouter(Schedule schedule) : IRouter
{
    private ReadOnlyMemory<Connection> _rest = schedule.Connections;

    public long NextSlot => _rest.IsEmpty ? Slots.Never : _rest.Span[0].Slot;

    public void Route(FrameBlock block, ReadOnlySpan<Packet> packets)
    {
        var rest = _rest.Span;
        var table = block.Table;
        var taken = 0;
        for (; taken < rest.Length && rest[taken].Slot < block.End; taken++)
        {
            table.Connect(rest[taken].From, (int)(rest[taken].Slot - block.Start), rest[taken].To);
        }

        _rest = _rest[taken..];
    }
}
