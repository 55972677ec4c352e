using System.Runtime.CompilerServices;

namespace OpticalQueues.Switching;

/// <summary>
/// Light that outlives its block, waiting in a queue per fiber until the block in which it is back at the switch.
/// It costs memory by the packet, whatever the fibers' lengths.
/// </summary>
internal sealed class WaitingLight(int ports)
{
    private readonly FiberQueue[] _fibers = [.. Enumerable.Range(0, ports).Select(_ => new FiberQueue())];
    private readonly SlidingBuffer<Light> _returning = new();

    /// <summary>The next slot in which any light is back at the switch.</summary>
    public long NextSlot { get; private set; } = Slots.Never;

    public long Count { get; private set; }

    /// <summary>What <see cref="TakeFor"/> gave last.</summary>
    public ReadOnlySpan<Light> Taken => _returning.Span;

    internal long Capacity => _fibers.Sum(fiber => (long)fiber.Lights.Capacity);

    /// <summary>Takes the light that returns after a block.</summary>
    [MethodImpl(Compiled.AsLoop)]
    public void Add(ReadOnlySpan<Light> lights, FrameBlock block)
    {
        var (fibers, start) = (_fibers, block.Start);
        foreach (ref readonly var light in lights)
        {
            var (fiber, slot) = (fibers[light.Port], start + light.Offset);
            fiber.Lights.Add(new Waiter(slot, light.Tag));
            fiber.First = Math.Min(fiber.First, slot);
            fiber.Last = Math.Max(fiber.Last, slot);
            if (slot < NextSlot)
            {
                NextSlot = slot;
            }
        }

        Count += lights.Length;
    }

    /// <summary>Removes the light that returns during a block or before it, in no particular order.</summary>
    [MethodImpl(Compiled.AsLoop)]
    public ReadOnlySpan<Light> TakeFor(FrameBlock block)
    {
        _returning.Drop(_returning.Count);
        NextSlot = Slots.Never;
        for (var port = Ports.FirstFiber; port < _fibers.Length; port++)
        {
            var fiber = _fibers[port];
            if (fiber.First < block.End)
            {
                var due = fiber.Lights.Span[..fiber.CountBefore(block.End)];
                var returning = _returning.Append(due.Length);
                for (var i = 0; i < due.Length; i++)
                {
                    returning[i] = new Light(port, due[i].Slot - block.Start, due[i].Tag);
                }

                fiber.Drop(due.Length);
            }

            NextSlot = Math.Min(NextSlot, fiber.First);
        }

        Count -= _returning.Count;
        return Taken;
    }

    private readonly record struct Waiter(long Slot, long Tag);

    /// <summary>
    /// A block adds its light out of order, but always later than that of earlier blocks.
    /// Sorting is put off until a block takes only part of the queue, which a fiber shorter than a block seldom sees.
    /// </summary>
    private sealed class FiberQueue
    {
        private int _sorted;

        public SlidingBuffer<Waiter> Lights { get; } = new();

        public long First { get; set; } = Slots.Never;

        public long Last { get; set; } = long.MinValue;

        public int CountBefore(long end)
        {
            var lights = Lights.Span;
            if (Last < end)
            {
                return lights.Length;
            }

            for (var i = _sorted + 1; i < lights.Length; i++)
            {
                if (lights[i - 1].Slot > lights[i].Slot)
                {
                    lights[_sorted..].Sort(static (a, b) => a.Slot.CompareTo(b.Slot));
                    break;
                }
            }

            _sorted = lights.Length;
            var count = 0;
            while (lights[count].Slot < end)
            {
                count++;
            }

            return count;
        }

        public void Drop(int count)
        {
            Lights.Drop(count);
            _sorted = Math.Max(0, _sorted - count);
            (First, Last) = Lights.Count == 0 ? (Slots.Never, long.MinValue) : (Lights.Span[0].Slot, Last);
        }
    }
}
