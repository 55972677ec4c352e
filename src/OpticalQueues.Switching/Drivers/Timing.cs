namespace OpticalQueues.Switching;

/// <summary>How long a slot lasts.</summary>
public enum Timing
{
    /// <summary>No time at all.</summary>
    Virtual,

    /// <summary>Until the switch confirms the frame.</summary>
    Stepped,

    /// <summary>A fixed time, by the host's clock.</summary>
    Paced,

    /// <summary>A fixed time, by the device's clock. The whole run is checked and uploaded first.</summary>
    Hardware,
}
