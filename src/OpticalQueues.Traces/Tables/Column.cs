namespace OpticalQueues.Traces;

/// <summary>What a column holds, as its name tells.</summary>
internal enum Column
{
    Other,
    Slot,
    Time,
    Input,
    Delay,
    From,
    To,

    /// <summary>A time in a unit that is not known, such as <c>Time (ticks)</c>.</summary>
    TimeInOtherUnit,

    /// <summary>A delay that is not in slots, such as <c>delay_ns</c>.</summary>
    DelayAsTime,
}
