using System.CommandLine;
using Grpc.Core;
using OpticalQueues.Design;
using OpticalQueues.Switching;

namespace OpticalQueues.Cli;

/// <summary>The one place where a failure becomes a short message on standard error and an exit code.</summary>
internal static class Failures
{
    private const int BrokenPipe = 32;

    public static int Report(ParseResult parsed, Terminal terminal)
    {
        // A mistyped flag makes its value an error too, so the first few errors say all there is to say.
        IEnumerable<string> errors = parsed.Errors.Select(error => error.Message).Distinct().Take(3);
        return Say(terminal, ExitCode.Invalid, $"{string.Join(' ', errors)} See '{PathOf(parsed.CommandResult.Command)} --help'.");
    }

    public static int Report(Exception exception, Terminal terminal) => exception switch
    {
        InvalidRequestException => Say(terminal, ExitCode.Invalid, exception.Message),
        DeviceException => Say(terminal, ExitCode.Failed, exception.Message),
        RpcException { StatusCode: StatusCode.InvalidArgument or StatusCode.NotFound or StatusCode.AlreadyExists } refusal =>
            Say(terminal, ExitCode.Invalid, refusal.Status.Detail),
        RpcException { StatusCode: not StatusCode.Cancelled } failure => Say(terminal, ExitCode.Failed, failure.Status.Detail),
        OperationCanceledException or RpcException => Say(terminal, ExitCode.Failed, "Stopped."),

        // The reader has seen all it wants, as in "optq ... | head".
        IOException { HResult: BrokenPipe } => ExitCode.Failed,
        IOException or UnauthorizedAccessException or TimeoutException => Say(terminal, ExitCode.Failed, exception.Message),
        _ => Say(terminal, ExitCode.Failed, $"Unexpected {exception.GetType().Name}: {exception.Message}"),
    };

    private static string PathOf(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent ? $"{PathOf(parent)} {command.Name}" : "optq";

    private static int Say(Terminal terminal, int exitCode, string message)
    {
        try
        {
            terminal.Warn(message);
        }
        catch (IOException)
        {
            // Standard error is gone as well. The exit code is all that is left to give.
        }

        return exitCode;
    }
}
