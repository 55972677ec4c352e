namespace OpticalQueues.Tests;

/// <summary>A folder that lasts as long as one test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("optq-").FullName;

    public string[] Names => [.. new DirectoryInfo(Root).GetFileSystemInfos().Select(entry => entry.Name).Order()];

    public string this[string name] => Path.Join(Root, name);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
