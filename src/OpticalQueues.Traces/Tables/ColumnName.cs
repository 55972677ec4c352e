using System.Text.RegularExpressions;

namespace OpticalQueues.Traces;

/// <summary>A cell of a header.</summary>
/// <param name="Text">As the file spells it.</param>
/// <param name="Column">What it means.</param>
/// <param name="Unit">For a time, the power of ten that turns it into seconds, if the name has a unit.</param>
internal sealed partial record ColumnName(string Text, Column Column, int? Unit = null)
{
    public static ColumnName Parse(string text)
    {
        string letters = Letters(text);
        if (TimeName().Match(letters) is { Success: true } time && time.Groups["unit"].Value is var unit
            && (unit == "" || UnitOf(unit) is not null))
        {
            return new(text, Column.Time, UnitOf(unit));
        }

        return new(text, letters switch
        {
            "slot" or "slots" or "timeslot" => Column.Slot,
            "input" => Column.Input,
            "delay" or "delayslot" or "delayslots" or "delayinslots" => Column.Delay,
            "from" => Column.From,
            "to" => Column.To,
            _ when letters.StartsWith("delay", StringComparison.Ordinal) && UnitOf(letters[5..]) is not null =>
                Column.DelayAsTime,
            _ when letters.StartsWith("time", StringComparison.Ordinal) => Column.TimeInOtherUnit,
            _ => Column.Other,
        });
    }

    /// <summary>This column with the unit that stands under its name, or null if that is not a unit that it can have.</summary>
    public ColumnName? WithUnit(string unit) => Column switch
    {
        Column.Other or Column.TimeInOtherUnit or Column.DelayAsTime => this,
        _ when Letters(unit) == "" => this,
        Column.Time => UnitOf(unit) is { } power && (Unit ?? power) == power ? this with { Unit = power } : null,
        _ => Letters(unit) is "slot" or "slots" ? this : null,
    };

    // The power of ten that turns a unit of time into seconds.
    private static int? UnitOf(string text) => Letters(text) switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 0,
        "ms" or "msec" or "millisecond" or "milliseconds" => -3,
        "us" or "usec" or "microsecond" or "microseconds" => -6,
        "ns" or "nsec" or "nanosecond" or "nanoseconds" => -9,
        "ps" or "psec" or "picosecond" or "picoseconds" => -12,
        "fs" or "femtosecond" or "femtoseconds" => -15,
        _ => null,
    };

    /// <summary>The text in lower case, without spaces and punctuation.</summary>
    /// <remarks>Unknown characters stay: "?s", which is what becomes of "µs" in ASCII, must not read as seconds.</remarks>
    public static string Letters(string text) => string.Concat(text
        .Select(c => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c)
        .Select(c => c is '\u00B5' or '\u03BC' or '\u039C' ? 'u' : char.ToLowerInvariant(c))
        .Where(c => !char.IsWhiteSpace(c) && !"_-./()[]{}\"'".Contains(c)));

    // The frame.time names are tshark's.
    [GeneratedRegex("^(frametime(epoch|relative)|timestamp|time)(in)?(?<unit>.*)$")]
    private static partial Regex TimeName();
}
