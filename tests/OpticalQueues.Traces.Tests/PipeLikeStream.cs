namespace OpticalQueues.Traces.Tests;

/// <summary>Gives bytes in small pieces and cannot seek, like a pipe. After its head it may repeat a pattern for ever.</summary>
internal sealed class PipeLikeStream(byte[] head, byte[] repeated, int pieceLength = 4096) : Stream
{
    public long Served { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public InputFile AsFile() => new("pipe", () => this);

    public override int Read(byte[] buffer, int offset, int count)
    {
        count = (int)Math.Min(Math.Min(count, pieceLength), repeated.Length > 0 ? count : head.Length - Served);
        for (int i = 0; i < count; i++, Served++)
        {
            buffer[offset + i] = Served < head.Length ? head[Served] : repeated[(Served - head.Length) % repeated.Length];
        }

        return count;
    }

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
