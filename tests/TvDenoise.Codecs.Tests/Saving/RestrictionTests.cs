namespace TvDenoise.Codecs.Tests;

/// <summary>What a new file takes over of its source's Windows ACL. These run anywhere.</summary>
public sealed class RestrictionTests
{
    private const string Inherited = "(A;ID;FA;;;SY)(A;ID;0x1200a9;;;BU)";
    private const string OpenFolder = "D:AI(A;OICIID;FA;;;SY)(A;OICIID;0x1200a9;;;BU)";
    private const string Creator = "S-1-5-21-7";

    // What Samba 4.17 answers in a folder of mode 2770 that belongs to user 4000 and group 4100.
    private const string SambaOwner = "S-1-22-1-4000";
    private const string SambaFolder = $"D:P(A;;FA;;;{SambaOwner})(A;;FA;;;S-1-22-2-4100)(A;;;;;WD)";
    private const string AddedByAclXattr = "(A;OICIIO;FA;;;CO)(A;OICIIO;0x1200a9;;;CG)(A;OICIIO;0x1200a9;;;WD)";
    private const string Samba660 = "D:P(A;;0x12019f;;;S-1-22-1-4001)(A;;0x12019f;;;S-1-22-2-4100)(A;;;;;WD)";
    private const string Samba600 = "D:P(A;;0x12019f;;;S-1-22-1-4001)(A;;;;;S-1-22-2-4100)(A;;;;;WD)";

    [Theory]
    [InlineData("D:AI" + Inherited, false)]
    [InlineData("D:AI(A;;FR;;;LA)" + Inherited, false)]
    [InlineData("D:AI(D;;0x116;;;LG)" + Inherited, false)]
    [InlineData("D:AI(D;;FR;;;LG)" + Inherited, true)]
    [InlineData("D:PAI(A;;FA;;;BA)", true)]
    [InlineData("D:P(XA;;FR;;;WD;(Member_of {SID(BA)}))", true)]
    [InlineData("D:(A;;FA;;;BA)(A;;0x1200a9;;;WD)", false)]
    [InlineData("D:NO_ACCESS_CONTROL", false)]
    public void A_file_is_restricted_by_its_own_denials_or_its_own_closed_list(string file, bool isRestricted) =>
        Assert.Equal(isRestricted, Of(file) is not null);

    [Theory]
    [InlineData(Samba660, SambaFolder, false)]
    [InlineData(Samba600, SambaFolder, true)]
    [InlineData(Samba660, SambaFolder + AddedByAclXattr, false)]
    [InlineData(Samba600, SambaFolder + AddedByAclXattr, true)]
    [InlineData(Samba660, $"D:P(A;;FA;;;{SambaOwner})(A;;FA;;;S-1-22-2-4100)(A;;0x1200a9;;;WD)", true)]
    [InlineData(Samba660, $"D:P(A;OICI;FA;;;{SambaOwner})(A;OICI;FA;;;S-1-22-2-4100)", true)]
    [InlineData("D:(D;;FR;;;LG)(A;;FA;;;BA)", "D:(D;OICI;FR;;;LG)(A;OICI;FA;;;BA)", false)]
    [InlineData("D:P(A;;FA;;;BA)", "D:(A;OICI;FA;;;BA)(A;;0x20;;;BU)(A;OIIO;FR;;;BU)", true)]
    [InlineData(Samba660, "D:NO_ACCESS_CONTROL", true)]
    [InlineData(Samba660, null, true)]
    public void An_unmarked_list_is_the_files_own_only_if_narrower_than_its_folders(
        string file, string folder, bool isRestricted) =>
        Assert.Equal(isRestricted, Of(file, folder) is not null);

    [Theory]
    [InlineData("D:AI(D;;FA;;;LG)(A;ID;FA;;;WD)", OpenFolder)]
    [InlineData("D:(D;;FA;;;LG)(A;;FA;;;BA)", "D:(A;OICI;FA;;;BA)")]
    public void A_new_file_takes_over_the_denials_of_its_source(string source, string folder) =>
        Assert.Equal("D:ARAI(D;;0x1;;;LG)" + Inherited, NewFile(Of(source, folder)).ForSetting);

    [Fact]
    public void A_new_file_takes_what_its_sources_closed_lists_have_in_common()
    {
        Restriction first = Of("D:P(A;;FA;;;BA)(A;;FR;;;LA)");
        Assert.Equal($"D:P(A;;FA;;;BA)(A;;FR;;;LA)(A;;FA;;;{Creator})", NewFile(first).Sddl);
        Restriction all = Of("D:AI(D;;FR;;;AN)" + Inherited).And(first).And(Of("D:P(A;;FA;;;BA)(A;;FR;;;LG)"));
        Assert.Equal($"D:P(D;;0x1;;;AN)(A;;FA;;;BA)(A;;FA;;;{Creator})", NewFile(all).Sddl);
    }

    private static Restriction Of(string file, string folder = OpenFolder) =>
        Restriction.Of(new Dacl(file), folder is null ? null : new Dacl(folder), SambaOwner);

    private static Dacl NewFile(Restriction restriction) => new Dacl("D:AI" + Inherited).Under(restriction, Creator);
}
