using OpticalQueues.Design;

namespace OpticalQueues.Devices.Twins;

/// <summary>
/// A pseudo-terminal behind a symbolic link, as udev gives a real port. The terminal's own name is never handed out:
/// its number is reused, so a client that reconnects to it could end up typing into someone's shell.
/// </summary>
internal sealed class PseudoTerminalPort : ITwinPort
{
    private readonly DirectoryInfo? _ownFolder;
    private bool _linked;

    public PseudoTerminalPort(string? link)
    {
        if (link is not null && (link.Length == 0 || link != link.Trim() || link.Any(char.IsControl)))
        {
            throw new InvalidRequestException("link", $"{UserText.Quote(link)} cannot be a port's path. Use one like /tmp/switch.");
        }

        _ownFolder = link is null ? Directory.CreateTempSubdirectory("optq-") : null;
        Address = link is null ? Path.Combine(_ownFolder!.FullName, "port") : Path.GetFullPath(link);
        if (!Directory.Exists(Path.GetDirectoryName(Address)))
        {
            throw new InvalidRequestException("link", $"The folder of {Address} does not exist. Create it, or choose another path.");
        }

        // A twin that was killed leaves a link to a terminal that is gone.
        if (new FileInfo(Address).LinkTarget is { } target
            && target.StartsWith("/dev/pts/", StringComparison.Ordinal)
            && !File.Exists(target))
        {
            File.Delete(Address);
        }

        if (Path.Exists(Address))
        {
            throw new InvalidRequestException("link", $"{Address} exists. Remove it, or choose another path.");
        }
    }

    public static bool IsSupported => OperatingSystem.IsLinux() && File.Exists(PseudoTerminal.Multiplexer);

    public string Address { get; }

    public void Open(Action<Stream> connected)
    {
        var terminal = new PseudoTerminal();
        connected(terminal);
        File.CreateSymbolicLink(Address, terminal.Path);
        _linked = true;
    }

    public void Close()
    {
        if (_linked)
        {
            _linked = false;
            File.Delete(Address);
        }
    }

    public void Dispose()
    {
        Close();
        _ownFolder?.Delete(recursive: true);
    }
}
