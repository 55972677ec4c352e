using System.Numerics;
using CsCheck;

namespace OpticalQueues.Design.Tests.Fibers;

public sealed class FiberDelaysTests
{
    // Unsorted, and in class A only some of the time.
    private static readonly Gen<int[]> AnyDelays = Gen.Double[0, 1].Array[1, 9].Select(shares =>
    {
        List<int> delays = [];
        Array.ForEach(shares, share => delays.Add(1 + (int)(share * (delays.Sum() + 1.3))));
        return delays.ToArray();
    });

    [Fact]
    public void Twelve_takes_fibers_one_three_and_six() => Assert.Equal([1, 3, 6], FiberDelays.Parse("1,2,3,5,6,8").Route(12));

    [Fact]
    public void The_recurrence_agrees_with_trying_every_delay() => AnyDelays.ForAll(2000, delays =>
    {
        int[] expected = [.. Enumerable.Range(0, 12).Select(limit => ByDefinition.Reach(delays, limit))];
        Assert.Equal(expected, delays.ToFibers().ReachByLimit(11).ToInts());
        Assert.Equal(expected, Enumerable.Range(0, 12).Select(delays.ToFibers().Reach).ToInts());
    });

    [Fact]
    public void The_classes_follow_their_definitions() => AnyDelays.ForAll(2000, delays =>
    {
        Assert.Equal(ByDefinition.IsClassA(delays), delays.ToFibers().IsClassA);
        Assert.Equal(ByDefinition.IsClassB(delays), delays.ToFibers().IsClassB);
    });

    [Theory]
    [InlineData("1,2,4,6,13", QueueKind.Mux, "Fiber 5 is 13 slots, more than twice fiber 4 (6)", "Use 6 to 12.")]
    [InlineData("1,2,1", QueueKind.Mux, "Fiber 3 is 1 slot, less than fiber 2 (2)", "Use 2 to 4.")]
    [InlineData("1,2,5", QueueKind.Compressor, "Fiber 3 is 5 slots", "Use 1 to 4.")]
    [InlineData("2,1", QueueKind.Decompressor, "Fiber 1 is 2 slots", "Use 1.")]
    public void An_unfit_fiber_is_named_with_its_fix(string delays, QueueKind queue, string fiber, string fix) => Checks.Refused(
        "delays",
        () =>
        {
            FiberDelays.Parse(delays).RequireFitFor(queue);
            return null;
        },
        fiber,
        fix);

    [Fact]
    public void A_delay_beyond_the_reach_is_refused_although_it_fits_the_limit()
    {
        var delays = FiberDelays.Parse("1,2,4,8");
        Assert.Equal([2, 3], delays.Route(6, limit: 2));
        Checks.Refused("delay", () => delays.Route(8, limit: 2), "Use 0 to 6.");
        Checks.Refused("delay", () => delays.Route(16));
        Checks.Refused("delay", () => delays.Route(-1));
    }

    [Theory]
    [InlineData("1,2,1000")]
    [InlineData(" [1, 2.0, 1e3] ")]
    [InlineData("1 2\n1_000")]
    public void Lists_are_read_as_people_write_them(string text)
    {
        FiberDelays expected = new[] { 1, 2, 1000 }.ToFibers();
        Assert.True(expected.Equals(FiberDelays.Parse(text)));
        Assert.Equal(expected.GetHashCode(), FiberDelays.Parse(text).GetHashCode());
        Assert.False(expected.Equals(FiberDelays.Parse("1,1000,2")));
    }

    [Theory]
    [InlineData("")]
    [InlineData("1,,2")]
    [InlineData("1,0")]
    [InlineData("1,-2")]
    [InlineData("1,2.5")]
    [InlineData("1,2 000")]
    public void Anything_else_is_refused(string text) => Checks.Refused("delays", () => FiberDelays.Parse(text));

    [Fact]
    public void There_may_be_1024_fibers_and_no_more()
    {
        string powers = string.Join(',', Enumerable.Range(0, 1024).Select(i => BigInteger.Pow(2, i)));
        Assert.Equal(BigInteger.Pow(2, 1024) - 1, FiberDelays.Parse(powers).Reach(1024));
        Checks.Refused("delays", () => FiberDelays.Parse(powers + ",1"), "1,024");
    }
}
