using CsCheck;

namespace OpticalQueues.Design.Tests.Optics;

public sealed class BenchOpticsTests
{
    private static readonly string[] Amplifiers = ["NoiseFigureDb=5", "RequiredOsnrDb=20"];

    // The reach is 17 km: 3 in fiber 3 and 14 in fiber 6.
    private static readonly FiberChoice ThreeThree = new() { Partition = Partition.Parse("3,3") };

    [Fact]
    public void A_crossbar_without_amplifiers_step_by_step()
    {
        RouteOptics worst = Settle(ThreeThree, QueueKind.Mux, Topology.Crossbar).Chosen.Worst;

        // A pass loses 2 dB in the switch, 1 in connectors and 0.2 a kilometre. A crossing adds 7 leaks of 1e-4.
        AssertPass(worst.Passes[0], 3, -2 - 1 - 0.6, null, Decibels(7e-4));
        AssertPass(worst.Passes[1], 6, -3.6 - 2 - 1 - 2.8, null, Decibels(14e-4));
        AssertResults(worst, (OpticalTest.Power, -9.4 - 2, 5.6), (OpticalTest.Crosstalk, Decibels(21e-4), -20 - Decibels(21e-4)));
    }

    [Fact]
    public void A_crossbar_with_amplifiers_step_by_step()
    {
        RouteOptics worst = Settle(ThreeThree, QueueKind.Mux, Topology.Crossbar, Amplifiers).Chosen.Worst;

        // Each pass starts from 0 dBm again. The amplifiers have 58 - 3.6 - 5 and 58 - 5.8 - 5 dB.
        double osnr = -Decibels(Math.Pow(10, -4.94) + Math.Pow(10, -4.72));
        AssertPass(worst.Passes[0], 3, -3.6, 49.4, Decibels(7e-4));
        AssertPass(worst.Passes[1], 6, -5.8, osnr, Decibels(14e-4));
        AssertResults(
            worst,
            (OpticalTest.Power, -2, 15),
            (OpticalTest.Noise, osnr, osnr - 20),
            (OpticalTest.Crosstalk, Decibels(21e-4), -20 - Decibels(21e-4)));
    }

    [Fact]
    public void A_decompressors_cascade_step_by_step()
    {
        RouteOptics worst = Settle(ThreeThree, QueueKind.Decompressor, Topology.Cascade, "SensitivityDbm=-30").Chosen.Worst;

        // Gate, 6, fiber 6; then 6 again, 5, 4, 3, fiber 3; then 3 again, 2, 1. Each crossing but the gate's adds one leak.
        AssertPass(worst.Passes[0], 6, -4 - 1 - 2.8, null, Decibels(1e-4));
        AssertPass(worst.Passes[1], 3, -7.8 - 8 - 1 - 0.6, null, Decibels(5e-4));
        AssertResults(worst, (OpticalTest.Power, -17.4 - 6, 3.6), (OpticalTest.Crosstalk, Decibels(8e-4), -20 - Decibels(8e-4)));
    }

    // Six fibers reach 6, 17, 33 and 48 km under limits 1 to 4. Without amplifiers that loses 6.2, 11.4, 17.6 and 23.6 dB.
    // With them limit 2 has an OSNR of 45.2 dB and limit 3 of 42.9. Limits 1 and 2 have crosstalk of -28.5 and -26.8 dB.
    [Theory]
    [InlineData("MarginDb=3", 2, "power")]
    [InlineData("MarginDb=2.4", 3, "power")]
    [InlineData("MaxCrosstalkDb=-27", 1, "crosstalk")]
    [InlineData("NoiseFigureDb=5 RequiredOsnrDb=44", 2, "noise")]
    [InlineData("SensitivityDbm=-100", 6, "crosstalk")]
    public void The_limit_is_the_last_that_passes_all_tests(string changes, int limit, string binding)
    {
        OpticsVerdict verdict = Settle(new() { Fibers = 6 }, QueueKind.Mux, Topology.Crossbar, changes.Split(' '));
        Assert.Equal((limit, binding), (verdict.Chosen.Limit, EnumNames.Of(verdict.Binding)));
    }

    [Fact]
    public void Given_delays_get_the_highest_limit_that_passes() => Assert.Equal(
        3, Settle(new() { Delays = FiberDelays.Parse("1,2,4,8,16") }, QueueKind.Mux, Topology.Crossbar).Chosen.Limit);

    [Fact]
    public void A_budget_that_carries_nothing_says_so() => Checks.Refused(
        "budget",
        () => Settle(new() { Fibers = 6 }, QueueKind.Mux, Topology.Crossbar, "MarginDb=14"),
        "even limit 1",
        "-6.2 dBm");

    [Fact]
    public void Millions_of_decibels_of_fiber_still_give_a_figure()
    {
        InvalidRequestException refusal = Assert.Throws<InvalidRequestException>(() =>
            Settle(new() { Fibers = 40, Limit = 30 }, QueueKind.Mux, Topology.Crossbar, Amplifiers));
        Assert.Matches(@"the OSNR is -\d{7,}\.", refusal.Message);
    }

    [Fact]
    public void No_delay_up_to_the_reach_is_noisier_than_the_route_that_is_judged() =>
        Gen.Select(Gen.Int[1, 8].Array[1, 6], Gen.Int[1, 4], Gen.Bool).ForAll(500, draw =>
        {
            (int[] delays, int limit, bool descending) = ([1, 2, .. draw.Item1], draw.Item2, draw.Item3);
            double noisiest = Enumerable.Range(1, ByDefinition.Reach(delays, limit)).Min(delay => -Decibels(
                ByDefinition.Route(delays, delay)!.Sum(fiber =>
                {
                    int crossings = 1 + (descending ? delays.Length + 1 - fiber : fiber);
                    return Math.Pow(10, -(58 - (2 * crossings) - 1 - (0.2 * delays[fiber - 1]) - 5) / 10);
                })));

            OpticsVerdict verdict = Settle(
                new() { Delays = delays.ToFibers(), Limit = limit },
                descending ? QueueKind.Decompressor : QueueKind.Compressor,
                Topology.Cascade,
                [.. Amplifiers, "SensitivityDbm=-100"]);
            Assert.Equal(noisiest, verdict.Chosen.Worst.Results.Single(result => result.Test == OpticalTest.Noise).Value, 1e-9);
        });

    private static OpticsVerdict Settle(FiberChoice choice, QueueKind queue, Topology topology, params string[] changes) =>
        new BenchOptics(Budgets.With(changes), queue, topology, Budgets.KilometreSlot).Settle(choice);

    private static double Decibels(double ratio) => 10 * Math.Log10(ratio);

    private static void AssertPass(OpticalPass pass, int fiber, double power, double? osnr, double crosstalk)
    {
        Assert.Equal(fiber, pass.Fiber);
        Assert.Equal(power, pass.PowerDbm, 1e-9);
        Assert.Equal(osnr ?? double.NaN, pass.OsnrDb ?? double.NaN, 1e-9);
        Assert.Equal(crosstalk, pass.CrosstalkDb, 1e-9);
    }

    private static void AssertResults(RouteOptics route, params (OpticalTest Test, double Value, double Headroom)[] expected) =>
        Assert.Equal(
            expected.Select(result => (result.Test, Math.Round(result.Value, 8), Math.Round(result.Headroom, 8))),
            route.Results.Select(result => (result.Test, Math.Round(result.Value, 8), Math.Round(result.HeadroomDb, 8))));
}
