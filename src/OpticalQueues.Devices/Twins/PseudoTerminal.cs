using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
using OpticalQueues.Devices.Links;

namespace OpticalQueues.Devices.Twins;

/// <summary>The device's end of a new pseudo-terminal, on Linux. Reads and writes block until it is disposed.</summary>
internal sealed class PseudoTerminal : Stream
{
    public const string Multiplexer = "/dev/ptmx";
    private const int PollMilliseconds = 100;

    private readonly SafeFileHandle _master;

    // Held open, because the master reports a hang-up whenever no client has the other end.
    private readonly SafeFileHandle _client;

    public PseudoTerminal()
    {
        Span<byte> name = stackalloc byte[64];
        _master = Libc.OpenTerminal(Multiplexer, out int error) ?? throw Failure(error);
        if (Libc.UnlockPseudoTerminal(_master) != 0 || Libc.GetPseudoTerminalName(_master, name, (nuint)name.Length) != 0)
        {
            throw Failure(Marshal.GetLastPInvokeError());
        }

        Path = Encoding.ASCII.GetString(name[..name.IndexOf((byte)0)]);
        _client = Libc.OpenTerminal(Path, out error) ?? throw Failure(error);

        // A new terminal echoes, which would feed the twin its own replies.
        Span<byte> attributes = stackalloc byte[256];
        _ = Libc.GetAttributes(_client, attributes);
        Libc.MakeRaw(attributes);
        if (Libc.SetAttributes(_client, 0, attributes) != 0)
        {
            throw Failure(Marshal.GetLastPInvokeError());
        }
    }

    public string Path { get; }

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count)
    {
        nint read;
        while ((read = Libc.Read(_master, buffer.AsSpan(offset), count)) < 0)
        {
            WaitUntil(Libc.Readable);
        }

        return (int)read;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        for (ReadOnlySpan<byte> rest = buffer.AsSpan(offset, count); !rest.IsEmpty;)
        {
            nint written = Libc.Write(_master, rest, rest.Length);
            if (written < 0)
            {
                WaitUntil(Libc.Writable);
            }

            rest = rest[Math.Max((int)written, 0)..];
        }
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _master?.Dispose();
        _client?.Dispose();
        base.Dispose(disposing);
    }

    private static IOException Failure(int error) =>
        new($"No pseudo-terminal is to be had ({Marshal.GetPInvokeErrorMessage(error)}). Serve on TCP instead.");

    private void WaitUntil(short ready)
    {
        int error = Marshal.GetLastPInvokeError();
        if (error is not (Libc.TryAgain or Libc.Interrupted))
        {
            throw new IOException(Marshal.GetPInvokeErrorMessage(error));
        }

        // Only polled, never read, by number: if it is closed meanwhile, the next call on the handle throws.
        var request = new Libc.PollRequest((int)_master.DangerousGetHandle(), ready);
        if (Libc.Poll(ref request, 1, PollMilliseconds) == 0)
        {
            // A real port drops a killed client's exclusive mode at the last close, which never comes here.
            _ = Libc.Control(_client, Libc.EndExclusiveUse);
        }
    }
}
