using OpticalQueues.Design;
using OpticalQueues.Switching;

namespace OpticalQueues.Traces.Tests;

public sealed class ScheduleReaderTests
{
    private static readonly BenchLayout Bench = Playing.Bench("1,2,3", 2);

    [Theory]
    [InlineData("slot,from,to\n0,in0,f3\n3,in1,loss\n3,f3,out\n")]
    [InlineData("From the notebook\nTo;Slot;From;Note\nOUT;3,0;F3;\n\" f3 \";0;In0;x\nloss;3;in1;\n")]
    [InlineData("0 in0 f3 # enters\n3 f3 out\n3 in1 loss\n")]
    public void Connections_come_out_by_slot_and_input(string text) =>
        Assert.Equal([new(0, 0, 4), new(3, 1, 1), new(3, 4, 0)], Read(text).Connections.ToArray());

    [Theory]
    [InlineData("slot,from,to\n0,in0,f4\n", "line 2, column 3: this bench has no output 'f4'. Use out, loss or f1 to f3.")]
    [InlineData("slot,from,to\n0,out,f1\n", "line 2, column 2: this bench has no input 'out'. Use in0, in1 or f1 to f3.")]
    [InlineData("slot,from,to\n4,f1,f2\n0,in0,f1\n4,f1,out\n", "line 4, column 2: f1 is already connected in slot 4, on line 2")]
    [InlineData("slot,input\n0,0\n", "line 1: there is no 'from' column")]
    public void A_wrong_row_is_refused_with_its_line(string text, string expected)
    {
        var error = Assert.Throws<InvalidRequestException>(() => Read(text));

        Assert.Contains(expected, error.Message);
        Assert.Equal("schedule", error.Field);
    }

    [Fact]
    public void An_output_used_twice_is_left_to_the_guard() => Assert.Equal(2, Read("0,in0,out\n0,in1,out\n").Connections.Length);

    [Fact]
    public async Task A_frames_file_plays_again_as_a_schedule()
    {
        var random = new Random(2);
        var trace = Trace.Of(Enumerable.Range(0, 4000).Where(_ => random.Next(5) < 3).Select(n => Arrival.OnInput(n / 2, n % 2)));
        string frames = await Playing.WriteAsync(new RunPlan(Bench, trace), stream => new FramesWriter(stream));

        string again =
            await Playing.WriteAsync(new RunPlan(Bench, trace) { Schedule = Read(frames) }, stream => new FramesWriter(stream));

        Assert.Contains(",loss\n", frames);
        Assert.Equal(frames, again);
    }

    private static Schedule Read(string text) => ScheduleReader.Read(Saved.Text(text), Bench.Wiring, default);
}
