namespace TvDenoise.Codecs.Tests;

/// <summary>What we make of Windows' answers. The answers are made up, so these run anywhere.</summary>
public sealed class WindowsRulesTests : FolderTests
{
    private string Backup => Path.Combine(Folder, "backup");

    [Theory]
    [InlineData(0xA000000C, true)] // A symbolic link
    [InlineData(0xA0000003, true)] // A junction
    [InlineData(0x9000701A, false)] // OneDrive
    [InlineData(0x80000013, false)] // Deduplication
    public void Only_a_reparse_point_that_names_another_place_is_a_link(uint tag, bool isLink) =>
        Assert.Equal(isLink, WindowsFiles.IsLinkTag(tag));

    [Theory]
    [InlineData(0x20, false)] // An ordinary file
    [InlineData(0x8_0420, false)] // OneDrive, kept on this machine
    [InlineData(0x50_1620, true)] // OneDrive, online only
    [InlineData(0x40_0020, true)]
    [InlineData(0x4_0020, true)]
    [InlineData(0x1020, true)] // Moved to an archive
    public void A_file_is_cloud_only_when_reading_would_recall_it(int attributes, bool isCloudOnly) =>
        Assert.Equal(isCloudOnly, Files.IsCloudOnly((FileAttributes)attributes));

    [Theory]
    [InlineData(@"C:\", 218, @"C:\")]
    [InlineData(@"C:\", 219, @"\\?\C:\")]
    [InlineData(@"\\server\share\", 247, @"\\?\UNC\server\share\")]
    [InlineData(@"\\?\C:\", 247, @"\\?\C:\")]
    public void A_folder_gets_the_long_spelling_once_a_name_in_it_would_reach_260(string root, int length, string spelt)
    {
        string rest = new('a', length - root.Length);
        Assert.Equal(spelt + rest, WindowsFiles.WithRoom(root + rest, nameLength: 40));
    }

    [Fact]
    public void A_replacement_that_fails_halfway_puts_the_old_file_back()
    {
        Make(Target);
        Assert.Throws<IOException>(() => BackedUpReplace.Run(Target, Backup, () =>
        {
            File.Move(Target, Backup);
            throw new IOException("The second rename failed.");
        }));
        Assert.Equal([Target], Listing);
        Assert.Equal("old", File.ReadAllText(Target));
    }

    [Fact]
    public void An_old_file_that_cannot_be_put_back_is_kept_and_named()
    {
        Make(Target);
        IOException error = Assert.Throws<IOException>(() => BackedUpReplace.Run(Target, Backup, () =>
        {
            File.Move(Target, Backup);
            Directory.CreateDirectory(Target);
            throw new IOException("The second rename failed.");
        }));
        Assert.Contains(Backup, error.Message);
        Assert.Equal("old", File.ReadAllText(Backup));
    }

    [Fact]
    public void A_replacement_is_tried_again_while_a_scanner_holds_the_file()
    {
        const int CannotMoveAfterBackup = unchecked((int)0x8007_0499);
        Make(Target);
        int tries = 0;
        BackedUpReplace.Run(Target, Backup, () =>
        {
            File.Move(Target, Backup);
            if (++tries < 3)
                throw new IOException("It is in use.", CannotMoveAfterBackup);
            File.WriteAllText(Target, "new");
        });
        Assert.Equal([Target], Listing);
        Assert.Equal("new", File.ReadAllText(Target));
    }
}
