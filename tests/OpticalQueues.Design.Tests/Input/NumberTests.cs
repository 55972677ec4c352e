using System.Numerics;

namespace OpticalQueues.Design.Tests.Input;

public sealed class NumberTests
{
    [Theory]
    [InlineData("12.0", 12)]
    [InlineData("1_000", 1000)]
    [InlineData("1.5e3", 1500)]
    [InlineData("1200e-2", 12)]
    [InlineData("9007199254740993", 9_007_199_254_740_993)]
    public void Whole_numbers_are_exact(string text, long value) => Assert.Equal(value, WholeNumber.Parse(text, "slots"));

    [Theory]
    [InlineData("1.5")]
    [InlineData("1,000")]
    [InlineData("0x10")]
    [InlineData("1e")]
    [InlineData("e5")]
    [InlineData("10k")]
    public void Other_numbers_are_refused(string text) => Checks.Refused("slots", () => WholeNumber.Parse(text, "slots"), text);

    [Fact]
    public void A_number_has_up_to_10000_digits()
    {
        Assert.Equal(BigInteger.Pow(10, 10_000) - 1, WholeNumber.Parse(new string('9', 10_000), "delay"));
        Checks.Refused("delay", () => WholeNumber.Parse(new string('9', 10_001), "delay"), "10,000");
        Checks.Refused("delay", () => WholeNumber.Parse("1e10000", "delay"), "10,000");
    }

    [Theory]
    [InlineData("1cm", 0.01)]
    [InlineData("5 mm", 0.005)]
    [InlineData("20.4", 20.4)]
    [InlineData("1.2km", 1200)]
    public void Lengths_are_in_metres(string text, double metres) =>
        Assert.Equal(metres, RealNumber.ParseMetres(text, "tolerance"));

    [Fact]
    public void An_enum_is_named_in_any_case_and_never_by_number()
    {
        Assert.Equal(QueueKind.Decompressor, EnumNames.Parse<QueueKind>("DeCompressor", "queue"));
        Checks.Refused("queue", () => EnumNames.Parse<QueueKind>("1", "queue"), "mux, compressor, decompressor");
    }
}
