namespace OpticalQueues.Traces;

/// <summary>The rows of a file, put in the order of their slots.</summary>
internal sealed class SlotOrder
{
    // Null while the rows are in order, as they mostly are.
    private readonly int[]? _rows;

    /// <param name="slots">The slot of each row. It is sorted in place.</param>
    /// <param name="withinSlot">Orders two rows of one slot, if that matters. It must never call two rows equal.</param>
    public SlotOrder(long[] slots, Comparison<int>? withinSlot = null)
    {
        Slots = slots;
        if (IsSorted(withinSlot))
        {
            return;
        }

        _rows = [.. Enumerable.Range(0, slots.Length)];
        Array.Sort(slots, _rows);
        for (int start = 0, end; withinSlot is not null && start < slots.Length; start = end)
        {
            end = slots.AsSpan(start).IndexOfAnyExcept(slots[start]) is >= 0 and int length ? start + length : slots.Length;
            _rows.AsSpan(start..end).Sort(withinSlot);
        }
    }

    /// <summary>The slots, ascending.</summary>
    public long[] Slots { get; }

    /// <summary>The row that the slot at <paramref name="place"/> came from.</summary>
    public int RowAt(int place) => _rows?[place] ?? place;

    private bool IsSorted(Comparison<int>? withinSlot)
    {
        for (int i = 1; i < Slots.Length; i++)
        {
            if (Slots[i - 1] > Slots[i] || (Slots[i - 1] == Slots[i] && withinSlot?.Invoke(i - 1, i) > 0))
            {
                return false;
            }
        }

        return true;
    }
}
