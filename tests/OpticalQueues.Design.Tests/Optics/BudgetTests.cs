namespace OpticalQueues.Design.Tests.Optics;

public sealed class BudgetTests
{
    [Theory]
    [InlineData("Margin=3", "no key 'Margin'")]
    [InlineData("SwitchLossDb", "lacks SwitchLossDb")]
    [InlineData("SwitchLossDb=-2", "SwitchLossDb is '-2'")]
    [InlineData("CrosstalkDb=40", "below zero")]
    [InlineData("MarginDb=NaN", "MarginDb is 'NaN'")]
    [InlineData("MarginDb=1,5", "MarginDb is '1,5'")]
    [InlineData("NoiseFigureDb=5", "lacks RequiredOsnrDb")]
    [InlineData("RequiredOsnrDb=20", "lacks NoiseFigureDb")]
    public void A_wrong_setting_is_named(string change, string words) =>
        Checks.Refused("budget", () => Budgets.With(change), words);

    [Fact]
    public void One_refusal_lists_every_fault() =>
        Checks.Refused("budget", () => Budgets.With("MarginDb=x", "SensitivityDbm"), "MarginDb", "SensitivityDbm");

    [Fact]
    public void Keys_are_in_any_case() => Assert.Equal(0.35, Budgets.With("fiberlossdbperkm=0.35").FiberLossDbPerKm);

    [Fact]
    public void A_bench_is_refused_a_limit_that_its_budget_cannot_carry()
    {
        // 17 dB may be lost. Limit 3 reaches 14 km and loses 2 + 3 x 3 + 2.8; limit 4 reaches 30 km and loses 2 + 4 x 3 + 6.
        var delays = FiberDelays.Parse("1,2,4,8,16");
        Carry(3, Budgets.KilometreSlot);
        Checks.Refused("limit", () => Carry(4, Budgets.KilometreSlot), "-20.0 dBm", "at least -17.0 dBm", "carries limit 3");
        Checks.Refused("limit", () => Carry(1_000_000, Budgets.KilometreSlot), "carries limit 3");
        Checks.Refused("slot", () => Carry(3, null));

        object? Carry(int limit, Duration? slot)
        {
            Budgets.With().RequireCarries(delays, limit, QueueKind.Mux, Topology.Crossbar, slot);
            return null;
        }
    }
}
