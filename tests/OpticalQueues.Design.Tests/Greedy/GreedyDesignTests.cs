using System.Numerics;
using CsCheck;

namespace OpticalQueues.Design.Tests.Greedy;

public sealed class GreedyDesignTests
{
    [Fact]
    public void Each_fiber_is_one_more_than_the_reach_before_it() => Gen.Int[1, 4].Array[1, 5].ForAll(300, parts =>
    {
        List<int> expected = [];
        foreach (int limit in parts.SelectMany((part, index) => Enumerable.Repeat(index + 1, part)))
        {
            expected.Add(ByDefinition.Reach(expected, limit) + 1);
        }

        var design = GreedyDesign.Of(Partition.From(parts));
        Assert.Equal(expected, design.Delays.ToInts());
        Assert.Equal(ByDefinition.Reach(expected, parts.Length), design.Reach);
        Assert.True(ByDefinition.IsClassB(expected));
    });

    [Fact]
    public void Euclid_finds_what_an_exact_search_of_all_partitions_finds()
    {
        // By the number of fibers used: the partitions so far that no other beats in both last fiber and reach.
        List<Start>[] kept = [[], [], .. Enumerable.Range(2, 39).Select(n => new List<Start> { new(n, n, $"{n}") })];
        for (int limit = 1; limit < 40; limit++)
        {
            for (int fibers = limit + 1; fibers <= 40; fibers++)
            {
                long best = kept[fibers].Max(state => state.Reach);
                IReadOnlyList<GreedyDesign> optima = GreedyDesign.Optimal(fibers, limit);
                Assert.All(optima, design => Assert.Equal(best, design.Reach));
                Assert.Equal(
                    kept[fibers].Where(state => state.Reach == best).Select(state => state.Parts).Order(),
                    optima.Select(design => design.Partition.ToString()).Order());
            }

            kept = [.. Enumerable.Range(0, 41).Select(fibers => WithOneMorePart(kept, fibers))];
        }
    }

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void Nothing_in_class_A_reaches_further(int fibers)
    {
        IEnumerable<int[]> sequences = [[]];
        for (int i = 0; i < fibers; i++)
        {
            sequences = [.. sequences.SelectMany(d => Enumerable.Range(1, d.Sum() + 1), (d, next) => (int[])[.. d, next])];
        }

        Assert.All(Enumerable.Range(1, fibers + 1), limit =>
            Assert.Equal(
                sequences.Max(delays => ByDefinition.Reach(delays, limit)), GreedyDesign.Optimal(fibers, limit)[0].Reach));
    }

    [Fact]
    public void The_reach_of_1024_fibers_under_limit_256_has_193_digits()
    {
        GreedyDesign design = GreedyDesign.Optimal(1024, 256)[0];
        Assert.Equal(193, $"{design.Reach}".Length);
        Assert.Equal(design.Reach, design.Delays.Reach(256));
    }

    [Fact]
    public void Powers_of_two_reach_what_their_delays_reach() => Gen.Select(Gen.Int[1, 9], Gen.Int[1, 11]).ForAll(100, size =>
        Assert.Equal(
            ByDefinition.Reach([.. Enumerable.Range(0, size.Item1).Select(i => 1 << i)], size.Item2),
            GreedyDesign.ReachOfPowersOfTwo(size.Item1, size.Item2)));

    [Theory]
    [InlineData(10, 4, 56)]
    [InlineData(10, 1, 1)]
    [InlineData(10, 9, 1)]
    [InlineData(10, 12, 1)]
    public void All_lists_each_design_once_and_the_best_first(int fibers, int limit, int binomial)
    {
        IReadOnlyList<GreedyDesign> designs = GreedyDesign.All(fibers, limit);
        Assert.Equal(binomial, designs.Count);
        Assert.Distinct(designs.Select(design => design.Delays.ToString()));
        (BigInteger, BigInteger)[] order = [.. designs.Select(design => (-design.Reach, design.Delays.Sum))];
        Assert.Equal(order.Order(), order);
        Assert.Equal(GreedyDesign.Optimal(fibers, limit)[0].Delays, designs[0].Delays);
    }

    [Fact]
    public void All_stops_at_100000_delays_and_at_64_fibers()
    {
        // C(58, 2) x 60 is 99,180, and C(59, 2) x 61 is 104,371.
        Assert.Equal(1653, GreedyDesign.All(60, 3).Count);
        Checks.Refused("all", () => GreedyDesign.All(61, 3), "1,711", "100,000");
        Checks.Refused("all", () => GreedyDesign.All(64, 32), "100,000");
        Assert.Equal(62, GreedyDesign.All(64, 2).Count);
        Checks.Refused("all", () => GreedyDesign.All(65, 2), "64");
    }

    [Fact]
    public void A_partition_has_positive_parts_and_up_to_1024_fibers()
    {
        Assert.Equal(1024, Partition.Parse("1000,24").Fibers);
        Assert.All(
            ["1000,25", "3,0", "", "3,x", "99999999999"], text => Checks.Refused("partition", () => Partition.Parse(text)));
        Checks.Refused("partition", () => Partition.From([int.MaxValue, int.MaxValue, 3]));
    }

    private static List<Start> WithOneMorePart(List<Start>[] kept, int fibers)
    {
        Start[] grown =
        [
            .. from part in Enumerable.Range(1, fibers)
               from state in kept[fibers - part]
               let last = (2 * state.Last) + ((part - 1) * (state.Reach + 1))
               select new Start(last, state.Reach + last, $"{state.Parts},{part}"),
        ];
        return [.. grown.Where(state => !grown.Any(other => other.Last >= state.Last && other.Reach > state.Reach))];
    }

    private sealed record Start(long Last, long Reach, string Parts);
}
