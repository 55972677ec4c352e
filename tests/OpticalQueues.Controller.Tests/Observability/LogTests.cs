using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using OpticalQueues.Controller.Configuration;
using OpticalQueues.Controller.Observability;

namespace OpticalQueues.Controller.Tests.Observability;

public sealed class LogTests
{
    [Fact]
    public void A_text_line_is_short_and_a_callers_words_cannot_begin_another() =>
        Assert.Equal("03:04:05 warning the lease of a b [2J lapsed\n", Format(LogFormat.Text));

    [Fact]
    public void A_json_line_has_each_field_and_large_numbers_are_text() => Assert.Equal(
        """{"time":"2030-01-02T03:04:05Z","level":"warning","event":"LeaseEnded","message":"the lease of a\nb\u001B[2J lapsed","bench":"demo","arrived":7,"slot":"9007199254740993"}""" + "\n",
        Format(LogFormat.Json));

    [Fact]
    public async Task The_level_silences_the_benches_but_not_the_audit()
    {
        await using var daemon = await TestDaemon.StartAsync(flags: ("Log:Level", "error"));

        await daemon.Benches.ResetBenchAsync(new() { Bench = "demo" });

        Assert.Matches(@"^Audit: ResetBench on bench demo by anonymous from 127\.0\.0\.1:\d+: OK$", Assert.Single(daemon.Logs));
    }

    private static string Format(LogFormat format)
    {
        KeyValuePair<string, object?>[] fields =
            [new("Bench", "demo"), new("Arrived", 7L), new("Slot", (1L << 53) + 1), new("{OriginalFormat}", "")];
        using var line = new StringWriter { NewLine = "\n" };
        new LogLines(format, new FakeTimeProvider(new(2030, 1, 2, 3, 4, 5, TimeSpan.Zero))).Write(
            new LogEntry<KeyValuePair<string, object?>[]>(
                LogLevel.Warning, "A.Long.Category", new(104, "LeaseEnded"), fields, null, (_, _) => "the lease of a\nb\e[2J lapsed"),
            null,
            line);
        return line.ToString();
    }
}
