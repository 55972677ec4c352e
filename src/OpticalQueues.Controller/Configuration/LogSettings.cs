using Microsoft.Extensions.Logging;
using OpticalQueues.Design;

namespace OpticalQueues.Controller.Configuration;

internal enum LogFormat
{
    Text,
    Json,
}

internal sealed record LogSettings(LogLevel Level = LogLevel.Information, LogFormat Format = LogFormat.Text)
{
    public static LogSettings Read(Section log) =>
        new(log.Value("Level", ParseLevel) ?? LogLevel.Information, log.Value("Format", EnumNames.Parse<LogFormat>) ?? LogFormat.Text);

    private static LogLevel ParseLevel(string text, string field) => text.Trim().ToLowerInvariant() switch
    {
        "debug" => LogLevel.Debug,
        "info" or "information" => LogLevel.Information,
        "warn" or "warning" => LogLevel.Warning,
        "error" => LogLevel.Error,
        _ => throw new InvalidRequestException(field, $"{UserText.Quote(text)} is not a log level. Use debug, info, warning or error."),
    };
}
