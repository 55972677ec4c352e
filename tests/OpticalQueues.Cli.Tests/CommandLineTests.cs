using System.Numerics;

namespace OpticalQueues.Cli.Tests;

public sealed class CommandLineTests
{
    [Theory]
    [InlineData("", "optq --help")]
    [InlineData("desing", "desing")]
    [InlineData("design --fiber 3", "optq design --help")]
    [InlineData("design --limit 2 --fibers", "--fibers")]
    [InlineData("design --limit 2 --fibers @eight", "'@eight' is not a whole number")]
    [InlineData("size --load 0.9 --limit 2", "--loss")]
    public async Task A_mistyped_line_gets_one_line_of_advice(string line, string words)
    {
        OptqResult result = await Optq.RunLineAsync(line);
        result.AssertRefused(words);
        Assert.Single(result.Error.TrimEnd().Split('\n'));
    }

    [Fact]
    public async Task Help_needs_none_of_the_required_flags()
    {
        OptqResult result = await Optq.RunLineAsync("size --help");
        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        Assert.Contains("--load", result.Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Json_may_be_asked_for_before_the_command() =>
        Assert.Equal(17, (int)(await Optq.RunLineAsync("--json analyze --partition 3,3")).Json["reach"]!);

    [Fact]
    public async Task A_cancelled_command_fails_without_a_result()
    {
        OptqResult result = await Optq.RunAsync(["fit", "--stock", "1,2,3", "--limit", "2"], "", new(canceled: true));
        Assert.Equal((1, ""), (result.ExitCode, result.Out));
    }

    [Fact]
    public void Integers_above_2_to_the_53_are_strings() =>
        Assert.Equal("[9007199254740992,\"9007199254740993\"]", Json.Format(Json.Integers([1L << 53, (1L << 53) + 1])));

    [Fact]
    public void A_table_keeps_numbers_whole_and_text_as_text()
    {
        var huge = BigInteger.Pow(7, 500);
        string[] lines =
            new TextTable("Name", ">Slots").Add("[red]a\u001b[0m", huge).Add("b", 1).ToString().Split(Environment.NewLine);
        Assert.Equal([$"[red]a\ufffd[0m  {huge}", "b".PadRight(11 + $"{huge}".Length) + "1"], lines[1..]);
    }

    [Fact]
    public void Wide_letters_keep_their_columns() => Assert.Equal(
        ["Bench  State", "\u5149\u8def   idle"],
        new TextTable("Bench", "State").Add("\u5149\u8def", "idle").ToString().Split(Environment.NewLine));
}
