using System.Globalization;

namespace OpticalQueues.Traces;

/// <summary>Gathers lines of ASCII, and writes them to a stream some 64 KiB at a time.</summary>
internal sealed class OutputBuffer(Stream stream)
{
    private const int WriteLength = 64 * 1024;
    private const int MaxLineLength = 512;

    private readonly byte[] _bytes = new byte[WriteLength + MaxLineLength];
    private int _length;

    public void Add(char character) => _bytes[_length++] = (byte)character;

    public void Add(ReadOnlySpan<byte> text)
    {
        text.CopyTo(_bytes.AsSpan(_length));
        _length += text.Length;
    }

    /// <summary>Adds the number, or nothing if there is none.</summary>
    public void Add(long? number)
    {
        if (number is { } value)
        {
            Add(value, format: default);
        }
    }

    public void Add<T>(T number, ReadOnlySpan<char> format)
        where T : struct, IUtf8SpanFormattable
    {
        number.TryFormat(_bytes.AsSpan(_length), out int written, format, CultureInfo.InvariantCulture);
        _length += written;
    }

    public void AddLine(string text)
    {
        foreach (char character in text)
        {
            Add(character);
        }

        EndLine();
    }

    public void EndLine()
    {
        Add('\n');
        if (_length >= WriteLength)
        {
            Write();
        }
    }

    public void Flush()
    {
        if (_length > 0)
        {
            Write();
        }

        stream.Flush();
    }

    private void Write()
    {
        stream.Write(_bytes, 0, _length);
        _length = 0;
    }
}
