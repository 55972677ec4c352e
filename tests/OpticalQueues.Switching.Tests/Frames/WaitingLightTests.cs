namespace OpticalQueues.Switching.Tests;

public class WaitingLightTests
{
    [Fact]
    public void Light_comes_back_in_order_and_in_its_own_block_and_the_queue_shrinks_as_it_empties()
    {
        const int Block = FrameBlock.MaxLength, Length = 64 * Block, Taking = 1000;
        var wiring = Recording.Bench($"{Length}", 1).Wiring;
        var (block, waiting) = (new FrameBlock(wiring, Block), new WaitingLight(wiring.DelayByPort));
        for (var start = 0; start < Length; start += Block)
        {
            // The fiber is filled to the brim, each block's light in backward order and tagged with its slot of return.
            block.Begin(start, Block, default, 0);
            waiting.Add([.. Enumerable.Range(Length, Block).Reverse().Select(offset => new Light(2, offset, start + offset))], block);
        }

        Assert.Equal((Length, Length), (waiting.Count, waiting.Capacity));
        for (var start = Length; start < 2 * Length; start += Taking)
        {
            Assert.Equal(start, waiting.NextSlot);
            block.Begin(start, Taking, default, 0);
            var due = Enumerable.Range(0, Math.Min(Taking, (2 * Length) - start)).Select(offset => new Light(2, offset, start + offset));
            Assert.True(due.SequenceEqual(waiting.TakeFor(block).ToArray()));
        }

        Assert.Equal((0, Slots.Never), (waiting.Count, waiting.NextSlot));
        Assert.InRange(waiting.Capacity, 0, Length / 8);
    }
}
