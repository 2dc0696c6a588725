using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tests;

public sealed class SafeFileTests : FolderTests
{
    private static readonly DateTime LongAgo = new(2001, 9, 9, 1, 46, 40, 123, DateTimeKind.Utc);

    [Fact]
    public void A_full_disk_leaves_the_old_file_and_nothing_else()
    {
        Make(Target);
        using (var file = new SafeFile(Target, ExistingFile.Replace))
        {
            AssertFails(TvErrorId.WriteFailed, "No space", () => file.Write(stream =>
            {
                stream.Write(new byte[100_000]);
                throw new IOException("No space left on device");
            }));
        }

        Assert.Equal([Target], Listing);
        Assert.Equal("old", File.ReadAllText(Target));
    }

    [Fact]
    public void Nothing_is_created_before_the_first_write()
    {
        new SafeFile(Path.Combine(Folder, "out", "a.png"), ExistingFile.Fail).Dispose();
        Assert.Empty(Listing);
    }

    [Fact]
    public void A_file_that_appears_while_writing_is_not_replaced()
    {
        using SafeFile failing = Finished(Target, ExistingFile.Fail);
        using SafeFile skipping = Finished(Target, ExistingFile.Skip);
        Make(Target);
        AssertFails(TvErrorId.DestinationExists, "exists", () => failing.Publish());
        Assert.False(skipping.Publish());
        Assert.Equal("old", File.ReadAllText(Target));
    }

    [Fact]
    public void Only_one_of_two_runs_wins_the_name()
    {
        using var first = TemporaryFile.Create(Target, TemporaryNames.Beside(Target));
        using var second = TemporaryFile.Create(Target, TemporaryNames.Beside(Target));
        first.Stream.Write("first"u8);
        Assert.True(first.TryMove());
        Assert.False(second.TryMove());
        Assert.Equal("first", File.ReadAllText(Target));
    }

    [Fact]
    public void A_read_only_file_is_replaced_and_stays_read_only()
    {
        Make(Target);
        new FileInfo(Target).IsReadOnly = true;
        FileAttributes before = File.GetAttributes(Target) & FileAttributes.ReadOnly;
        Assert.True(Save(Target, ExistingFile.Replace));
        Assert.Equal("new", File.ReadAllText(Target));
        Assert.Equal(before, File.GetAttributes(Target) & FileAttributes.ReadOnly);
        Assert.Equal([Target], Listing);
    }

    [Fact]
    public void A_source_that_changed_after_it_was_read_is_not_replaced()
    {
        SourceFile source = Make(Source, LongAgo);
        using (SafeFile file = Finished(Source, ExistingFile.Replace, source))
        {
            File.WriteAllText(Source, "own");
            AssertFails(TvErrorId.WriteFailed, "changed", () => file.Publish());
        }

        Assert.Equal("own", File.ReadAllText(Source));
        Assert.Equal([Source], Listing);
    }

    [Fact]
    public void One_picture_may_replace_its_source_twice()
    {
        SourceFile source = Make(Source, LongAgo);
        Assert.True(Save(Source, ExistingFile.Replace, source));
        Assert.True(Save(Source, ExistingFile.Replace, source));
    }

    [Fact]
    public void A_source_with_unread_data_is_saved_only_elsewhere()
    {
        SourceFile source = Make(Source);
        source.HasUnreadData = true;
        AssertFails(TvErrorId.WriteFailed, "not read", () => Save(Source, ExistingFile.Replace, source));
        Assert.Equal("old", File.ReadAllText(Source));
        Make(Target);
        Assert.True(Save(Target, ExistingFile.Replace, source));
    }

    [Theory]
    [InlineData(-1, false)]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public void An_update_replaces_only_what_is_older_than_the_source(int secondsNewer, bool replaced)
    {
        Make(Target, LongAgo);
        SourceFile source = Make(Source, LongAgo.AddSeconds(secondsNewer));
        Assert.Equal(replaced, Save(Target, ExistingFile.Update, source));
        Assert.Equal(replaced ? "new" : "old", File.ReadAllText(Target));
    }

    [Fact]
    public void An_update_redoes_an_output_whose_source_grew_while_it_was_made()
    {
        SourceFile halfArrived = Make(Source, LongAgo);
        SourceFile whole = Make(Source, LongAgo.AddMinutes(1));
        Assert.True(Save(Target, ExistingFile.Update, halfArrived));
        Assert.True(Save(Target, ExistingFile.Update, whole));
        Assert.False(Save(Target, ExistingFile.Update, whole));
    }

    [Fact]
    public void The_date_is_kept_on_request_in_place_and_elsewhere()
    {
        SourceFile source = Make(Source, LongAgo);
        Save(Target, ExistingFile.Fail, source, keepDate: true);
        Save(Source, ExistingFile.Replace, source, keepDate: true);
        Assert.Equal([LongAgo, LongAgo], Listing.Select(File.GetLastWriteTimeUtc));
        Save(Target, ExistingFile.Replace, source);
        Assert.NotEqual(LongAgo, File.GetLastWriteTimeUtc(Target));
    }

    [Fact]
    public void Only_the_leftovers_of_dead_runs_on_this_machine_are_removed()
    {
        string live = TemporaryNames.Beside(Target);
        string dead = live.Replace($"+{Environment.ProcessId}-", "+2147483644-");
        string foreign = dead.Replace(".tvdenoise-", ".tvdenoise-other");
        string[] kept = [live, foreign, TemporaryNames.BackupFor(dead)];
        foreach (string path in kept.Append(dead))
            Make(path);
        TemporaryNames.RemoveLeftovers(Folder);
        Assert.Equal(kept.Order(), Listing);
        Assert.DoesNotContain(kept, ImageFile.IsPicture);
    }

    [LinuxFact]
    public void A_file_is_known_through_a_link()
    {
        SourceFile source = Make(Source);
        File.CreateSymbolicLink(Target, Source);
        Assert.True(Files.AreSame(Source, Target));
        Assert.False(Files.AreSame(Source, Folder));
        Assert.Equal(new FileState(source.WhenRead.Id, 3, File.GetLastWriteTimeUtc(Source)), FileState.Of(Target));
    }

    private static void AssertFails(TvErrorId id, string cause, Action step)
    {
        TvException error = Assert.Throws<TvException>(step);
        Assert.Equal(id, error.Id);
        Assert.Contains(cause, error.Message);
    }
}
