using OpticalQueues.Design;

namespace OpticalQueues.Traces;

/// <summary>
/// A file that appears whole or not at all: it is written beside its target and renamed by <see cref="Commit"/>.
/// A device or a pipe is written directly, because renaming would replace it.
/// </summary>
internal sealed class PendingFile : IDisposable
{
    private readonly string _target;
    private string? _draft;

    private PendingFile(Stream stream, string target, string? draft = null)
    {
        Stream = stream;
        _target = target;
        _draft = draft;
    }

    /// <summary>Takes the contents. It is not buffered.</summary>
    public Stream Stream { get; }

    /// <summary>Finds out now, before any work is done, whether <paramref name="path"/> can be written.</summary>
    public static PendingFile Create(string path, string field)
    {
        FilePath.Check(path, field);
        try
        {
            string target = FilePath.Resolve(path);
            return OpenDevice(target) is { } device ? new PendingFile(device, target) : Draft(target);
        }
        catch (DirectoryNotFoundException)
        {
            throw new InvalidRequestException(field, $"{path}: its folder does not exist. Create it, or choose another path.");
        }
        catch (UnauthorizedAccessException)
        {
            throw new InvalidRequestException(field, $"{path}: this user may not write there. Choose another path.");
        }
        catch (IOException error)
        {
            throw new InvalidRequestException(field, $"{path} cannot be written, so choose another path. {error.Message}");
        }
    }

    /// <summary>Puts what was written in the target's place.</summary>
    public void Commit()
    {
        if (_draft is null)
        {
            Stream.Dispose();
            return;
        }

        // Without this, a power cut could leave the new name on an empty file.
        ((FileStream)Stream).Flush(flushToDisk: true);
        Stream.Dispose();
        File.Move(_draft, _target, overwrite: true);
        _draft = null;
    }

    /// <summary>Discards what was not committed, and leaves the target as it was.</summary>
    public void Dispose()
    {
        Stream.Dispose();
        if (File.Exists(_draft))
        {
            File.Delete(_draft);
        }
    }

    private static PendingFile Draft(string target)
    {
        // The target's own name may already be as long as a name can be.
        string draft = Path.Join(Path.GetDirectoryName(target), $".optq-{Path.GetRandomFileName()}.tmp");
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 0 };
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            options.UnixCreateMode = File.GetUnixFileMode(target);
        }

        return new PendingFile(new FileStream(draft, options), target, draft);
    }

    private static Stream? OpenDevice(string target)
    {
        int? descriptor = FilePath.Descriptor(target);
        if (descriptor is 1 or 2)
        {
            // Opened anew, a redirected stream would get its own position, and overwrite what the process prints.
            return descriptor == 1 ? Console.OpenStandardOutput() : Console.OpenStandardError();
        }

        FileStream existing;
        try
        {
            existing = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (FileNotFoundException)
        {
            return null;
        }

        if (descriptor is null && IsOrdinary(existing))
        {
            existing.Dispose();
            return null;
        }

        if (existing.CanSeek)
        {
            existing.Seek(0, SeekOrigin.End);
        }

        return existing;
    }

    // .NET does not tell a file's type. A device that can seek, such as /dev/null, has no length and cannot be given one.
    private static bool IsOrdinary(FileStream file)
    {
        if (!file.CanSeek || file.Length > 0)
        {
            return file.CanSeek;
        }

        DateTime written = File.GetLastWriteTimeUtc(file.SafeFileHandle);
        try
        {
            file.SetLength(0);
            File.SetLastWriteTimeUtc(file.SafeFileHandle, written);
            return true;
        }
        catch (UnauthorizedAccessException)
        {
            // It took a length, but only its owner may put the time back.
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
