using System.Diagnostics;
using System.Runtime.Versioning;
using OpticalQueues.Design;

namespace OpticalQueues.Traces.Tests;

public sealed class PendingFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("old")]
    [InlineData("")]
    public void The_target_changes_only_on_commit(string old)
    {
        File.WriteAllText(_folder["out.csv"], old);
        using var file = PendingFile.Create(_folder["out.csv"], "packets");
        file.Stream.Write("new"u8);
        Assert.Equal(old, File.ReadAllText(_folder["out.csv"]));

        file.Commit();

        Assert.Equal("new", File.ReadAllText(_folder["out.csv"]));
        Assert.Equal(["out.csv"], _folder.Names);
    }

    [Fact]
    public void Without_a_commit_nothing_is_left()
    {
        using (var file = PendingFile.Create(_folder["out.csv"], "packets"))
        {
            file.Stream.Write("half"u8);
        }

        Assert.Empty(_folder.Names);
    }

    [Fact]
    public void Without_a_commit_an_empty_target_keeps_its_time()
    {
        var time = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        File.WriteAllText(_folder["out.csv"], "");
        File.SetLastWriteTimeUtc(_folder["out.csv"], time);

        PendingFile.Create(_folder["out.csv"], "packets").Dispose();

        Assert.Equal(time, File.GetLastWriteTimeUtc(_folder["out.csv"]));
    }

    [Theory]
    [InlineData("absent/out.csv", "folder does not exist")]
    [InlineData("", "is a folder")]
    public void A_path_that_cannot_be_written_is_refused_at_once(string name, string cause)
    {
        var error = Assert.Throws<InvalidRequestException>(() => PendingFile.Create(_folder[name], "packets"));

        Assert.Contains(cause, error.Message);
        Assert.Equal("packets", error.Field);
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void A_link_is_followed_and_its_target_stays_private()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs Unix links and modes.");
        Directory.CreateDirectory(_folder["a/b"]);
        File.WriteAllText(_folder["a/real.csv"], "old");
        File.SetUnixFileMode(_folder["a/real.csv"], UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(_folder["a/b/link.csv"], "../real.csv");
        Directory.CreateSymbolicLink(_folder["short"], "a/b");

        Write(_folder["short/link.csv"]);

        Assert.Equal("new", File.ReadAllText(_folder["a/real.csv"]));
        Assert.Equal("../real.csv", new FileInfo(_folder["a/b/link.csv"]).LinkTarget);
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_folder["a/real.csv"]));
    }

    [Fact]
    public void A_loop_of_links_is_refused()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs Unix links.");
        File.CreateSymbolicLink(_folder["loop"], "loop");

        Assert.Contains("form a loop", Assert.Throws<InvalidRequestException>(() => Write(_folder["loop"])).Message);
    }

    [Fact]
    public void A_device_is_opened_itself()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs /dev/null.");

        // No commit: were this broken, a commit by root would replace the machine's /dev/null.
        using var file = PendingFile.Create("/dev/null", "packets");

        Assert.Equal("/dev/null", Assert.IsType<FileStream>(file.Stream).Name);
    }

    [Fact]
    public async Task A_named_pipe_gets_the_bytes_and_is_not_replaced()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs mkfifo.");
        using (var mkfifo = Process.Start("mkfifo", [_folder["pipe"]]))
        {
            await mkfifo.WaitForExitAsync();
        }

        Task<string> received = Task.Run(() =>
        {
            using var reader = new StreamReader(File.Open(_folder["pipe"], FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            return reader.ReadToEnd();
        });
        Write(_folder["pipe"]);

        Assert.Equal("new", await received);
        Assert.Equal(0, new FileInfo(_folder["pipe"]).Length);
    }

    private static void Write(string path)
    {
        using var file = PendingFile.Create(path, "packets");
        file.Stream.Write("new"u8);
        file.Commit();
    }
}
