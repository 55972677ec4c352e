using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;
using OpticalQueues.Controller.Configuration;

namespace OpticalQueues.Controller.Observability;

/// <summary>Writes each log entry as one line on standard error: short text for people, or JSON with every field for programs.</summary>
internal sealed class LogLines(LogFormat format, TimeProvider time) : ConsoleFormatter(FormatterName)
{
    private const string FormatterName = "optq";

    public static void AddTo(IServiceCollection services, LogFormat format) => services
        .AddSingleton<ConsoleFormatter>(new LogLines(format, TimeProvider.System))
        .AddLogging(logging => logging.AddConsole(console =>
        {
            (console.FormatterName, console.LogToStandardErrorThreshold) = (FormatterName, LogLevel.Trace);

            // A pipe that nobody reads must not hold up a bench.
            console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
        }));

    public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        var message = logEntry.Formatter(logEntry.State, logEntry.Exception).TrimEnd();
        textWriter.WriteLine(format == LogFormat.Json ? AsJson(logEntry, message) : AsText(logEntry.LogLevel, message, logEntry.Exception));
    }

    private static string NameOf(LogLevel level) => level switch
    {
        <= LogLevel.Debug => "debug",
        LogLevel.Information => "info",
        LogLevel.Warning => "warning",
        _ => "error",
    };

    // Callers and devices supply some of the words, and must not be able to forge a line or work the terminal.
    private string AsText(LogLevel level, string message, Exception? failure)
    {
        var text = string.Concat($"{message} {failure}".TrimEnd().Select(c => char.IsControl(c) ? ' ' : c));
        return string.Create(CultureInfo.InvariantCulture, $"{time.GetLocalNow():HH:mm:ss} {NameOf(level),-7} {text}");
    }

    private string AsJson<TState>(in LogEntry<TState> entry, string message)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(bytes, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        json.WriteString("time", time.GetUtcNow().UtcDateTime);
        json.WriteString("level", NameOf(entry.LogLevel));
        json.WriteString("event", entry.EventId.Name ?? entry.Category);
        json.WriteString("message", message);
        foreach (var (key, value) in (entry.State as IEnumerable<KeyValuePair<string, object?>> ?? []).Where(pair => pair.Key[0] != '{'))
        {
            json.WritePropertyName(JsonNamingPolicy.CamelCase.ConvertName(key));
            var text = Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
            if (value is int or long and > -(1L << 53) and < 1L << 53)
            {
                json.WriteRawValue(text);
            }
            else
            {
                json.WriteStringValue(text);
            }
        }

        if (entry.Exception is { } failure)
        {
            json.WriteString("exception", failure.ToString());
        }

        json.WriteEndObject();
        json.Flush();
        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }
}
