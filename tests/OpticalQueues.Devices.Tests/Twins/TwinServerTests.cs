using System.Net;
using System.Net.Sockets;
using OpticalQueues.Design;
using OpticalQueues.Devices.Dicon;
using OpticalQueues.Devices.Twins;

namespace OpticalQueues.Devices.Tests;

public sealed class TwinServerTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Link => _folder["switch"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Two_clients_share_one_switch_and_an_endless_line_does_not_stop_it()
    {
        using var server = TwinServer.OnLoopback(new DiconTwin());
        using TcpClient first = new(), second = new();
        await first.ConnectAsync(IPEndPoint.Parse(server.Address["tcp://".Length..]));
        await second.ConnectAsync(IPEndPoint.Parse(server.Address["tcp://".Length..]));

        await first.GetStream().WriteAsync((byte[])[.. new byte[200_000], .. "\rX1 CH 3 5\r"u8]);
        await server.UntilAsync(() => server.CommandCount == 2);
        await second.GetStream().WriteAsync("X1 CH 3?\n"u8.ToArray());

        using var reader = new StreamReader(second.GetStream());
        Assert.Equal("3,5", await reader.ReadLineAsync());
    }

    [Fact]
    public void The_link_is_there_only_while_the_twin_is_plugged_in()
    {
        Assert.SkipUnless(PseudoTerminalPort.IsSupported, "This system has no pseudo-terminals.");
        List<bool> present = [];
        using (var server = TwinServer.OnPseudoTerminal(new DiconTwin(), Link))
        {
            present.Add(Path.Exists(Link));
            server.Unplug();
            present.Add(Path.Exists(Link));
            server.Plug();
            present.Add(Path.Exists(Link));
        }

        Assert.Equal([true, false, true, false], [.. present, Path.Exists(Link)]);
    }

    [Fact]
    public void A_link_left_by_a_killed_twin_is_replaced_but_nothing_else_is()
    {
        Assert.SkipUnless(PseudoTerminalPort.IsSupported, "This system has no pseudo-terminals.");
        File.CreateSymbolicLink(Link, "/dev/pts/99999999");
        using (TwinServer.OnPseudoTerminal(new DiconTwin(), Link))
        {
            Assert.Throws<InvalidRequestException>(() => TwinServer.OnPseudoTerminal(new DiconTwin(), Link));
            Assert.True(File.Exists(Link));
        }

        File.WriteAllText(Link, "kept");

        Assert.Throws<InvalidRequestException>(() => TwinServer.OnPseudoTerminal(new DiconTwin(), Link));
        Assert.Equal("kept", File.ReadAllText(Link));
    }
}
