namespace OpticalQueues.Switching.Tests;

public class WaitingLightTests
{
    [Fact]
    public void Light_comes_back_in_its_own_block_and_the_queue_shrinks_as_it_empties()
    {
        const int Block = FrameBlock.MaxLength, Lights = 128 * Block;
        var block = new FrameBlock(Recording.Bench("1", 1).Wiring, Block);
        var waiting = new WaitingLight(ports: 3);
        for (var i = 0; i < Lights; i++)
        {
            // Within each block's worth, the slots come backwards.
            waiting.Add([new Light(Ports.FirstFiber, Offset: i ^ (Block - 1), Tag: i ^ (Block - 1))], block);
        }

        Assert.True(waiting.Capacity >= Lights);
        for (var start = 0; start < Lights; start += Block / 2)
        {
            Assert.Equal(start, waiting.NextSlot);
            block.Begin(start, Block / 2, default, 0);
            Assert.Equal(Enumerable.Range(start, Block / 2), waiting.TakeFor(block).ToArray().Select(light => (int)light.Tag).Order());
        }

        Assert.Equal(0, waiting.Count);
        Assert.InRange(waiting.Capacity, 0, 4 * Block);
    }
}
