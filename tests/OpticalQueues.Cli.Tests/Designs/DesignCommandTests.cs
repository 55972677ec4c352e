using System.Numerics;
using System.Text.Json.Nodes;

namespace OpticalQueues.Cli.Tests.Designs;

public sealed class DesignCommandTests
{
    [Theory]
    [InlineData("design --fibers 6 --limit 2", "designs", """
        [{"partition":[4,2],"delays":[1,2,3,4,8,13],"reach":17,"totalSlots":31},
         {"partition":[3,3],"delays":[1,2,3,6,10,14],"reach":17,"totalSlots":36}]
        """)]
    [InlineData("design --fibers 3 --limit 5", "designs", """
        [{"partition":[1,1,1],"delays":[1,2,4],"reach":7,"totalSlots":7}]
        """)]
    [InlineData("design --partition 2,1", "designs", """[{"partition":[2,1],"delays":[1,2,4],"reach":6,"totalSlots":7}]""")]
    [InlineData("analyze --delays 1,2,4,8 --limit 5", "reachByLimit", "[0,2,6,14,15,15]")]
    [InlineData("analyze --delays 1,2,4,6,13 --limit 2", "cascade", "true")]
    [InlineData("analyze --delays 1,2,4,6,13 --limit 2", "mux", "false")]
    [InlineData("analyze --delays 2,3 --limit 2", "reach", "0")]
    [InlineData("route 12 --delays 1,2,3,5,6,8 --limit 3", "fibers", "[1,3,6]")]
    [InlineData("route 0 --partition 3,3", "fibers", "[]")]
    [InlineData("size --load 0.9 --loss 8.2e-5 --limit 2", "fibers", "6")]
    [InlineData("size --load 0.9 --loss 8.1e-5 --limit 2", "fibers", "7")]
    [InlineData("fit --stock 7,1,2,2,3 --limit 2", "delays", "[1,2,3]")]
    [InlineData("fit --stock 7,1,2,2,3 --limit 3 --queue compressor", "reach", "12")]
    [InlineData("fit --stock 7,1,2,2,3 --limit 2 --fibers 2", "reach", "3")]
    [InlineData("fit --stock 2,3 --limit 2", "buy", """{"slots":1,"metres":null,"reach":5,"delays":[1,2,3]}""")]
    [InlineData("fit --stock 40.84,50,20.42m --slot 100ns --limit 2", "spools", "[3,1]")]
    public async Task Scripts_get_json(string line, string field, string expected) => Assert.Equal(
        JsonNode.Parse(expected)!.ToJsonString(), (await Optq.RunLineAsync(line, "--json")).Json[field]!.ToJsonString());

    [Theory]
    [InlineData("design --fibers 16 --limit 6", "Reach: 4599 slots. Powers of two reach 126.")]
    [InlineData("design --partition 3,4,2,5,1,3", "18      4520")]
    [InlineData("design --fibers 6 --limit 2 --all", "5,1        1,2,3,4,5,10")]
    [InlineData("analyze --delays 1,2,4,6,13 --limit 3", "Multiplexer (class B): no. Fiber 5")]
    [InlineData("route 17 --partition 3,3", "6     14")]
    [InlineData("size --load 0.9 --loss 1e-4 --limit 2", "8.1034e-5")]
    [InlineData("fit --stock 20.42,50 --slot 100ns --limit 2", "2 (50 m) fits no whole slot. The nearest delay is 2 (40.844")]
    public async Task People_get_text(string line, string words) =>
        Assert.Contains(words, (await Optq.RunLineAsync(line)).Out, StringComparison.Ordinal);

    [Theory]
    [InlineData("design", "partition")]
    [InlineData("design --fibers 8", "limit is missing")]
    [InlineData("design --fibers 8 --limit 0", "limit, '0'")]
    [InlineData("design --fibers 1025 --limit 2", "1,024")]
    [InlineData("design --fibers 40 --limit 20 --all", "100,000")]
    [InlineData("design --partition 3,3 --all", "one design")]
    [InlineData("design --partition 3,3 --limit 1", "limit 2")]
    [InlineData("analyze --fibers 1024 --limit 1e6", "32 MB")]
    [InlineData("route 18 --partition 3,3", "Use 0 to 17.")]
    [InlineData("route -1 --partition 3,3", "0 slots or more")]
    [InlineData("size --load 1.2 --loss 1e-9 --limit 3", "overload")]
    [InlineData("fit --stock 20.4 --limit 2 --tolerance 1cm", "slot is missing")]
    public async Task A_wrong_request_is_refused(string line, string words) =>
        (await Optq.RunLineAsync(line, "--json")).AssertRefused(words);

    [Fact]
    public async Task The_largest_delay_of_1024_fibers_takes_them_all()
    {
        OptqResult result = await Optq.RunLineAsync($"route {BigInteger.Pow(2, 1024) - 1} --fibers 1024 --limit 1024 --json");
        Assert.Equal(Enumerable.Range(1, 1024), result.Json["fibers"]!.AsArray().GetValues<int>());
    }
}
