namespace TvDenoise.Codecs.Tests;

/// <summary>What we make of Windows' answers. The answers are made up, so these run anywhere.</summary>
public sealed class WindowsRulesTests : FolderTests
{
    private const string Inherited = "(A;ID;FA;;;SY)(A;ID;0x1200a9;;;BU)";
    private const string Creator = "S-1-5-21-7";

    private string Backup => Path.Combine(Folder, "backup");

    [Theory]
    [InlineData(0xA000000C, true)] // A symbolic link
    [InlineData(0xA0000003, true)] // A junction
    [InlineData(0x9000701A, false)] // OneDrive
    [InlineData(0x80000013, false)] // Deduplication
    public void Only_a_reparse_point_that_names_another_place_is_a_link(uint tag, bool isLink) =>
        Assert.Equal(isLink, WindowsFiles.IsLinkTag(tag));

    [Theory]
    [InlineData("D:AI" + Inherited, false)]
    [InlineData("D:AI(A;;FR;;;LA)" + Inherited, false)]
    [InlineData("D:AI(D;;0x116;;;LG)" + Inherited, false)]
    [InlineData("D:AI(D;;FR;;;LG)" + Inherited, true)]
    [InlineData("D:PAI(A;;FA;;;BA)", true)]
    [InlineData("D:P(XA;;FR;;;WD;(Member_of {SID(BA)}))", true)]
    [InlineData("D:(A;;FA;;;BA)(A;;0x1200a9;;;WD)", false)]
    [InlineData("D:NO_ACCESS_CONTROL", false)]
    public void A_file_is_restricted_by_its_own_denials_or_its_own_closed_list(string sddl, bool isRestricted) =>
        Assert.Equal(isRestricted, new Dacl(sddl).IsRestricted);

    [Fact]
    public void A_new_file_takes_over_the_denials_of_its_source()
    {
        Dacl dacl = Narrow("D:AI" + Inherited, "D:AI(D;;FA;;;LG)(A;ID;FA;;;WD)");
        Assert.Equal("D:ARAI(D;;0x1;;;LG)" + Inherited, dacl.ForSetting);
    }

    [Fact]
    public void A_new_file_takes_what_its_sources_closed_lists_have_in_common()
    {
        Dacl first = Narrow("D:AI" + Inherited, "D:P(A;;FA;;;BA)(A;;FR;;;LA)");
        Assert.Equal($"D:P(A;;FA;;;BA)(A;;FR;;;LA)(A;;FA;;;{Creator})", first.Sddl);
        Dacl both = Narrow(first.Sddl, "D:P(A;;FA;;;BA)(A;;FR;;;LG)");
        Assert.Equal($"D:P(A;;FA;;;BA)(A;;FA;;;{Creator})", both.Sddl);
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

    private static Dacl Narrow(string own, string source) => new Dacl(own).NoMoreOpenThan(new Dacl(source), Creator);
}
