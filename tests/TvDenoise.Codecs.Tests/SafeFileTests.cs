using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tests;

public sealed class SafeFileTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;

    private string Target => Path.Combine(_folder, "a.png");

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void A_full_disk_leaves_the_old_file_and_nothing_else()
    {
        File.WriteAllText(Target, "old");
        using (var file = new SafeFile(Target))
        {
            Assert.Equal(TvErrorId.WriteFailed, Assert.Throws<TvException>(() => file.Write(stream =>
            {
                stream.Write(new byte[100_000]);
                throw new IOException("No space left on device");
            })).Id);
        }

        Assert.Equal([Target], Directory.GetFiles(_folder));
        Assert.Equal("old", File.ReadAllText(Target));
    }

    [Fact]
    public void A_file_that_appears_while_writing_is_not_replaced()
    {
        using var file = new SafeFile(Target);
        file.Finish();
        File.WriteAllText(Target, "theirs");
        Assert.Equal(TvErrorId.DestinationExists, Assert.Throws<TvException>(() => file.Publish(replace: false)).Id);
        Assert.Equal("theirs", File.ReadAllText(Target));
    }

    [Fact]
    public void Only_the_leftovers_of_dead_runs_on_this_machine_are_removed()
    {
        using var live = new SafeFile(Target);
        string ours = Assert.Single(Directory.GetFiles(_folder)), dead = ours.Replace($"+{Environment.ProcessId}-", "+2147483644-"), foreign = dead.Replace(".tvdenoise-", ".tvdenoise-other");
        File.WriteAllText(dead, "");
        File.WriteAllText(foreign, "");
        SafeFile.RemoveLeftovers(_folder);
        Assert.Equal(new[] { ours, foreign }.Order(), Directory.GetFiles(_folder).Order());
    }
}
