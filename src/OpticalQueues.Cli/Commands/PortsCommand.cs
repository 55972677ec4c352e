using System.CommandLine;
using System.Text.Json.Nodes;
using OpticalQueues.Devices.Links;

namespace OpticalQueues.Cli.Commands;

internal static class PortsCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("ports", "List the serial ports, with the names that survive a replug. Opens none of them.");
        command.SetAction(parsed => Print(SerialPortList.Find(), parsed.WantsJson(), terminal));
        return command;
    }

    public static void Print(IReadOnlyList<SerialPortInfo> ports, bool asJson, Terminal terminal)
    {
        if (asJson)
        {
            terminal.Print(new JsonObject
            {
                ["ports"] = Json.Array(ports, port => new JsonObject
                {
                    ["path"] = port.Path,
                    ["stableNames"] = Json.Array(port.StableNames, name => name),
                    ["usbId"] = port.UsbId,
                    ["product"] = port.Product,
                }),
            });
        }
        else if (ports.Count == 0)
        {
            terminal.Print("No serial ports were found. Plug the device in, or try 'optq emulate polatis' without one.");
        }
        else
        {
            terminal.Print(ports.Aggregate(
                new TextTable("Port", "USB id", "Product", "Stable name"),
                (table, port) => table.Add(port.Path, port.UsbId, port.Product, port.StableNames is [var best, ..] ? best : null)));
        }
    }
}
