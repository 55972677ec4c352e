using System.CommandLine;
using System.Text.Json.Nodes;
using OpticalQueues.Design;
using OpticalQueues.Devices;

namespace OpticalQueues.Cli.Commands;

internal static class ProbeCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> device = new("device") { Description = "KIND:PORT or KIND:tcp://HOST:PORT. KIND is polatis, dicon or prawndo." };
        Option<bool> logBytes = new("--log-bytes") { Description = "Log every byte exchanged, on standard error." };
        Command command = new("probe", "Identify a device and show its state. Changes nothing.") { device, logBytes };
        Option<string> baud = command.AddFlag("--baud", "RATE", "The baud rate, if it is not the device's usual one.");
        Option<string> deadline = command.AddFlag("--deadline", "TIME", "How long to wait for each answer. [default: 800ms]");
        Option<string> gap = command.AddFlag("--command-gap", "TIME", "For a matrix switch, the least time between two commands.");
        Option<string> ending = command.AddFlag("--line-ending", "cr|lf|crlf", "For a DiCon, what ends a command. [default: cr]");
        command.SetAction(async (parsed, cancellation) =>
        {
            var address = DeviceAddress.Parse(parsed.GetRequiredValue(device));
            DeviceSettings settings = new()
            {
                Baud = parsed.Read(baud, (text, field) => WholeNumber.Parse(text, field, 1, int.MaxValue)),
                Deadline = parsed.GetValue(deadline),
                CommandGap = parsed.GetValue(gap),
                LineEnding = parsed.GetValue(ending),
                LogBytes = parsed.GetValue(logBytes),
            };
            DeviceReport report =
                await DeviceProbe.RunAsync(address, settings, terminal.Error.WriteLine, TimeProvider.System, cancellation);
            if (parsed.WantsJson())
            {
                terminal.Print(ToJson(address, report));
            }
            else
            {
                terminal.Print($"{report.Identity}\n{Describe(report)}");
            }
        });
        return command;
    }

    private static JsonObject ToJson(DeviceAddress address, DeviceReport report)
    {
        JsonObject json = new() { ["device"] = address.ToString(), ["identity"] = report.Identity, ["maxFibers"] = report.MaxFibers };
        if (report is MatrixReport matrix)
        {
            json["inputs"] = matrix.Size.Inputs;
            json["outputs"] = matrix.Size.Outputs;
            json["firstOutput"] = matrix.Size.FirstOutput;
            json["connections"] = Json.Array(matrix.Connections, pair => new JsonObject { ["input"] = pair.Key, ["output"] = pair.Value });
        }
        else if (report is SequencerReport sequencer)
        {
            json["words"] = sequencer.Board.Words;
            json["playing"] = !sequencer.Status.IsAtRest;
            json["externalClock"] = sequencer.Status.ExternalClock;
            json["pins"] = sequencer.Pins;
        }

        return json;
    }

    private static string Describe(DeviceReport report) => report switch
    {
        MatrixReport { Size: var size, Connections: var connections } =>
            $"Inputs 1 to {size.Inputs} and outputs {size.FirstOutput} to {size.LastOutput}: room for {report.MaxFibers} fibers.\n"
            + (connections.Count == 0
                ? "Nothing is connected."
                : $"Connected: {string.Join(", ", connections.Select(pair => $"{pair.Key} to {pair.Value}"))}."),
        SequencerReport { Board: var board, Status: var status, Pins: var pins } =>
            $"A table of {board.Words:N0} words, and pins for {report.MaxFibers} fibers.\n"
            + $"{(pins is null ? "Playing or armed" : $"At rest with the pins at 0x{pins:x4}")}, "
            + $"on {(status.ExternalClock ? "an external" : "its own")} clock.",
        _ => throw new ArgumentOutOfRangeException(nameof(report)),
    };
}
