namespace OpticalQueues.Switching;

/// <summary>Arrivals that are drawn a bufferful at a time.</summary>
internal abstract class DrawnArrivals(int capacity) : ArrivalReader
{
    private readonly Arrival[] _buffer = new Arrival[capacity];
    private ReadOnlyMemory<Arrival> _rest;
    private long _horizon;

    public sealed override (ReadOnlyMemory<Arrival>, long) Peek()
    {
        if (_rest.IsEmpty && _horizon != Slots.Never)
        {
            (var count, _horizon) = Draw(_buffer);
            _rest = _buffer.AsMemory(0, count);
        }

        return (_rest, _horizon);
    }

    public sealed override void Advance(int count) => _rest = _rest[count..];

    protected abstract (int Count, long Horizon) Draw(Span<Arrival> buffer);
}
