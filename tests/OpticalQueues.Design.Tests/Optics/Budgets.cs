namespace OpticalQueues.Design.Tests.Optics;

internal static class Budgets
{
    /// <summary>A kilometre of fiber at an index of 1.49896229, in which light covers 0.2 m a nanosecond.</summary>
    public static readonly Duration KilometreSlot = Duration.Parse("5us", "slot");

    /// <summary>Round figures, with changes such as <c>MarginDb=1</c>. A key with no value is left out.</summary>
    public static Budget With(params string[] changes)
    {
        string[] plain =
        [
            "LaunchPowerDbm=0", "SensitivityDbm=-20", "MarginDb=3", "SwitchLossDb=2", "ConnectorLossDb=0.5",
            "CrosstalkDb=-40", "MaxCrosstalkDb=-20", "GroupIndex=1.49896229",
        ];
        return Budget.Parse(plain.Concat(changes).Select(setting => setting.Split('='))
            .GroupBy(pair => pair[0], (key, pairs) => (key, pairs.Last().ElementAtOrDefault(1))));
    }
}
