using OpticalQueues.Design;
using OpticalQueues.Devices.Links;
using OpticalQueues.Devices.Matrices;
using OpticalQueues.Devices.PrawnDo;
using OpticalQueues.Switching;

namespace OpticalQueues.Devices;

/// <summary>What a device says of itself.</summary>
/// <param name="Identity">Its own words.</param>
/// <param name="MaxFibers">The most fibers that a bench on it can have.</param>
internal abstract record DeviceReport(string Identity, int MaxFibers);

internal sealed record MatrixReport(string Identity, MatrixSize Size, IReadOnlyDictionary<int, int> Connections)
    : DeviceReport(Identity, Math.Max(0, Math.Min(Size.Inputs, Size.Outputs) - 2));

/// <summary>The pins are null while a table plays, since the board does not tell them then.</summary>
internal sealed record SequencerReport(string Identity, Board Board, BoardStatus Status, ushort? Pins)
    : DeviceReport(Identity, Board.Pins - 1);

/// <summary>Identifies a device by queries alone, so it is safe on a switch that is in use.</summary>
internal static class DeviceProbe
{
    /// <exception cref="DeviceException">It is absent, silent, or not the kind of device that the address says.</exception>
    public static async Task<DeviceReport> RunAsync(
        DeviceAddress address, DeviceSettings settings, Action<string>? byteLog, TimeProvider clock, CancellationToken cancellation)
    {
        if (address is not { Kind: { } kind, Endpoint: { } endpoint })
        {
            throw new InvalidRequestException("device", "The emulator has no port to probe. Name a device, such as polatis:/dev/ttyUSB0.");
        }

        settings.RequireApplicable(address);
        Conversation conversation = DeviceCatalog.Converse(kind, endpoint, settings, byteLog, clock);
        string? identity = null;
        try
        {
            await using (conversation)
            {
                await conversation.OpenAsync(cancellation);
                identity = await conversation.IdentifyAsync(cancellation);
                return await DescribeAsync(kind, conversation, identity, cancellation);
            }
        }
        catch (DeviceException) when (identity is null && conversation.IsSilent)
        {
            // Another kind of device, at another baud rate, would have made nothing of the question.
            var plain = new DeviceSettings { Deadline = settings.Deadline, LogBytes = settings.LogBytes };
            foreach (DeviceKind other in Enum.GetValues<DeviceKind>().Except([kind]))
            {
                if (await AnswersAsync(DeviceCatalog.Converse(other, endpoint, plain, byteLog, clock), cancellation))
                {
                    throw new DeviceException(DeviceTrouble.Faulted, DeviceCatalog.WrongKind(kind, other, endpoint));
                }
            }

            throw;
        }
    }

    private static async Task<DeviceReport> DescribeAsync(
        DeviceKind kind, Conversation conversation, string identity, CancellationToken cancellation)
    {
        if (DeviceCatalog.MatrixOn(kind, conversation) is { } matrix)
        {
            MatrixSize size = await matrix.ReadSizeAsync(cancellation);
            return new MatrixReport(identity, size, await matrix.ReadAsync(size, cancellation));
        }

        var protocol = new PrawnDoProtocol(conversation);
        (string name, Board board) = await protocol.ReadModelAsync(identity, cancellation);
        BoardStatus status = await protocol.ReadStatusAsync(cancellation);
        return new SequencerReport(name, board, status, status.IsAtRest ? await protocol.ReadPinsAsync(cancellation) : null);
    }

    private static async Task<bool> AnswersAsync(Conversation conversation, CancellationToken cancellation)
    {
        await using (conversation)
        {
            try
            {
                await conversation.OpenAsync(cancellation);
                await conversation.IdentifyAsync(cancellation);
                return true;
            }
            catch (DeviceException)
            {
                return false;
            }
        }
    }
}
