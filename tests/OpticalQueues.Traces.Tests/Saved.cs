using System.IO.Compression;
using System.Text;

namespace OpticalQueues.Traces.Tests;

/// <summary>Files in memory.</summary>
internal static class Saved
{
    public static InputFile Text(string text, string name = "trace.csv") => Bytes(Encoding.UTF8.GetBytes(text), name);

    public static InputFile Bytes(byte[] bytes, string name = "trace.csv") => new(name, () => new MemoryStream(bytes));

    public static byte[] Fixture(string name) => File.ReadAllBytes(Path.Join(AppContext.BaseDirectory, "Fixtures", name));

    public static byte[] Encode(string text, int codePage, bool mark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        return encoding.GetBytes(mark ? '\uFEFF' + text : text);
    }

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
