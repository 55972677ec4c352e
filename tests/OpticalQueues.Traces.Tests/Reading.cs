using OpticalQueues.Design;

namespace OpticalQueues.Traces.Tests;

/// <summary>Short ways to read a trace and to compare what came out.</summary>
internal static class Reading
{
    public static TraceReading Of(string text, QueueKind queue = QueueKind.Mux, string? slot = null) =>
        Of([Saved.Text(text)], queue, slot);

    public static TraceReading Of(InputFile[] files, QueueKind queue =
        QueueKind.Mux, string? slot = null, int maxRows = 50_000_000) =>
        TraceReader.Read(files, queue, forSchedule: false, slot is null ? null : Duration.Parse(slot, "slot"), default, maxRows);

    /// <summary>The arrivals as "slot:input" or "slot+delay", with spaces between.</summary>
    public static string Listed(this TraceReading reading) => string.Join(' ', reading.Trace.Arrivals.ToArray()
        .Select(arrival => arrival.Delay is { } delay ? $"{arrival.Slot}+{delay}" : $"{arrival.Slot}:{arrival.Input}"));

    public static string Refusal(Func<object> read) => Assert.Throws<InvalidRequestException>(read).Message;
}
