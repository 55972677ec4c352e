namespace OpticalQueues.Design;

internal enum OpticalTest
{
    Power,
    Noise,
    Crosstalk,
}

/// <summary>A packet's state at the end of a fiber. The power is before any amplifier, and the OSNR after it.</summary>
internal sealed record OpticalPass(int Fiber, double PowerDbm, double? OsnrDb, double CrosstalkDb);

/// <summary>What reaches the receiver and what it needs: power in dBm, OSNR or crosstalk in dB.</summary>
internal sealed record OpticalResult(OpticalTest Test, double Value, double Bound)
{
    public double HeadroomDb => Test == OpticalTest.Crosstalk ? Bound - Value : Value - Bound;

    // Sums of decimal losses are not exact, and a budget that is met to the letter is met.
    public bool Passes => HeadroomDb >= -1e-9;

    public string Unit => Test == OpticalTest.Power ? "dBm" : "dB";

    public string Quantity => Test == OpticalTest.Noise ? "OSNR" : EnumNames.Of(Test);

    public override string ToString() =>
        $"the {Quantity} is {Value:0.0##} {Unit}, "
        + $"and must be at {(Test == OpticalTest.Crosstalk ? "most" : "least")} {Bound:0.0##} {Unit}";
}

/// <summary>One route, pass by pass and at the receiver.</summary>
internal sealed record RouteOptics(IReadOnlyList<OpticalPass> Passes, IReadOnlyList<OpticalResult> Results);

/// <summary>Each test on the route that is worst for it, and the passes of the route with the least headroom of all.</summary>
internal sealed record OpticsReport(FiberDelays Delays, int Limit, RouteOptics Worst)
{
    public OpticalResult Tightest => Worst.Results.MinBy(result => result.HeadroomDb)!;
}

/// <summary>The design that passes and, if the budget chose its limit, the next one, which does not.</summary>
internal sealed record OpticsVerdict(OpticsReport Chosen, OpticsReport? Next = null)
{
    public OpticalTest Binding => (Next ?? Chosen).Tightest.Test;
}
