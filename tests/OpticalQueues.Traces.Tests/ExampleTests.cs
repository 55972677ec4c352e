using OpticalQueues.Design;
using OpticalQueues.Switching;

namespace OpticalQueues.Traces.Tests;

public sealed class ExampleTests
{
    [Theory]
    [InlineData("mux.csv", QueueKind.Mux, "0 1 2 3 4 5 6 9")]
    [InlineData("compressor.csv", QueueKind.Compressor, "6 7 8 9 10")]
    [InlineData("decompressor.csv", QueueKind.Decompressor, "0 3 6 9")]
    public async Task Each_trace_leaves_as_its_comment_says(string name, QueueKind queue, string departures)
    {
        var plan = new RunPlan(Playing.Bench("1,2,3,6", 2, queue), Reading.Of([Example(name)], queue).Trace);

        Assert.Equal(departures, await DeparturesAsync(plan));
    }

    [Fact]
    public async Task The_schedule_swaps_its_two_packets()
    {
        BenchLayout bench = Playing.Bench("1,2", 2);
        var plan = new RunPlan(bench, Reading.Of([Example("swap-trace.csv")]).Trace)
        {
            Schedule = ScheduleReader.Read(Example("swap-schedule.csv"), bench.Wiring, default),
        };

        Assert.Equal("2 1", await DeparturesAsync(plan));
    }

    private static InputFile Example(string name) =>
        InputFile.FromPath(Path.Join(AppContext.BaseDirectory, "examples", name), "trace");

    private static async Task<string> DeparturesAsync(RunPlan plan)
    {
        string packets = await Playing.WriteAsync(plan, stream => new PacketsWriter(stream));
        return string.Join(' ', packets.Split('\n')[1..^1].Select(row => row.Split(',')[5]));
    }
}
