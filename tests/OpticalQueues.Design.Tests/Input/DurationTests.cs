using CsCheck;

namespace OpticalQueues.Design.Tests.Input;

public sealed class DurationTests
{
    private const long HundredDays = 8_640_000_000_000_000_000;

    [Theory]
    [InlineData("100ns", 100_000, "100ns")]
    [InlineData("0.1 us", 100_000, "100ns")]
    [InlineData("1e-7s", 100_000, "100ns")]
    [InlineData(" 100\u00a0NS ", 100_000, "100ns")]
    [InlineData("1.5\u00b5s", 1_500_000, "1.5us")]
    [InlineData("1.5\u03bcs", 1_500_000, "1.5us")]
    [InlineData(".5ms", 500_000_000, "500us")]
    [InlineData("0.001ns", 1, "1ps")]
    [InlineData("90 sec", 90_000_000_000_000, "90s")]
    [InlineData("5min", 300_000_000_000_000, "5min")]
    [InlineData("2400h", HundredDays, "2400h")]
    [InlineData("0", 0, "0ns")]
    public void Durations_are_read_exactly_and_written_plainly(string text, long picoseconds, string written)
    {
        var duration = Duration.Parse(text, "slot");
        Assert.Equal((picoseconds, written), (duration.Picoseconds, duration.ToString()));
    }

    [Theory]
    [InlineData("100", "units")]
    [InlineData("5m", "units")]
    [InlineData("1,5us", "not a duration")]
    [InlineData("ns", "not a duration")]
    [InlineData("", "not a duration")]
    [InlineData("1e99999s", "not a duration")]
    [InlineData("-1ns", "negative")]
    [InlineData("0.5ps", "finer than a picosecond")]
    [InlineData("8640000000000000001ps", "100 days")]
    public void A_refusal_names_its_cause(string text, string cause) =>
        Checks.Refused("slot", () => Duration.Parse(text, "slot"), cause);

    [Fact]
    public void What_is_written_reads_back() =>
        Gen.Select(Gen.Long[0, HundredDays], Gen.Int[0, 18], Gen.Int[0, 18]).ForAll(3000, draw =>
        {
            long cut = (long)Math.Pow(10, draw.Item2), round = (long)Math.Pow(10, draw.Item3);
            var duration = Duration.FromPicoseconds(draw.Item1 / cut / round * round);
            Assert.Equal(duration, Duration.Parse(duration.ToString(), "slot"));
        });

    [Fact]
    public void Any_text_gives_a_value_or_a_short_refusal()
    {
        Gen<string> piece = Gen.OneOf(
            Gen.OneOf("0", "1", "9999", ".", "e", "E-", "+", "-", "_", " ", ","),
            Gen.OneOf("ns", "\u00b5s", "min", "km", "\u0663", "\0", "\u001b"),
            Gen.Char.Select(c => c.ToString()),
            Gen.Select(Gen.OneOf('0', '9', ' ', 's'), Gen.OneOf(20, 400, 19_000, 100_000), (c, count) => new string(c, count)));
        Func<string, string, object>[] parsers =
        [
            (text, field) => Duration.Parse(text, field),
            (text, field) => WholeNumber.Parse(text, field, 0L, long.MaxValue),
            (text, field) => RealNumber.Parse(text, field),
            (text, field) => RealNumber.ParseMetres(text, field),
        ];
        piece.Array[0, 6].Select(string.Concat).ForAll(3000, text => Assert.All(parsers, parse =>
        {
            if (Record.Exception(() => parse(text, "slot")) is { } exception)
            {
                Assert.InRange(Assert.IsType<InvalidRequestException>(exception).Message.Length, 20, 400);
                Assert.DoesNotContain(exception.Message, char.IsControl);
            }
        }));
    }

    [Theory]
    [InlineData("0s", 0)]
    [InlineData("1ps", 1)]
    [InlineData("100ns", 1)]
    [InlineData("30s", 300_000_000)]
    public void A_time_span_is_never_shorter(string text, long ticks) =>
        Assert.Equal(ticks, Duration.Parse(text, "ttl").ToTimeSpan().Ticks);
}
