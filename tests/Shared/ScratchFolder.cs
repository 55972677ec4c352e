using System.Text;

namespace OpticalQueues.Tests;

/// <summary>A folder that lasts as long as one test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("optq-").FullName;

    public string[] Names => [.. new DirectoryInfo(Root).GetFileSystemInfos().Select(entry => entry.Name).Order()];

    public string this[string name] => Path.Join(Root, name);

    /// <summary>Writes a file, and returns its path.</summary>
    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
