using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace TvDenoise.Codecs.Tests;

[SupportedOSPlatform("linux")]
public sealed class UnixAccessTests : FolderTests
{
    private const uint Alice = 4001;
    private const uint Clinic = 4200;

    private static readonly AclEntry[] OneMoreReader =
    [
        new(AclTag.Owner, 6),
        new(AclTag.User, 4, Id: 4003),
        new(AclTag.OwningGroup, 0),
        new(AclTag.Mask, 4),
        new(AclTag.Others, 0),
    ];

    [LinuxFact]
    public void A_temporary_file_is_private_until_it_is_published()
    {
        SourceFile source = Make(Source, "664");
        using SafeFile file = Finished(Source, ExistingFile.Replace, source);
        Assert.Equal("600", ModeOf(Listing.Single(TemporaryNames.IsTemporary)));
        file.Publish();
        Assert.Equal("664", ModeOf(Source));
    }

    [LinuxFact]
    public void A_new_output_gets_the_usual_mode_less_what_its_source_withholds()
    {
        Make(Source);
        UnixFileMode usual = File.GetUnixFileMode(Source);
        foreach (string mode in new[] { "777", "640", "600", "400" })
        {
            Save(Target + mode, ExistingFile.Fail, Make(Source, mode));
            Assert.Equal(usual & File.GetUnixFileMode(Source), File.GetUnixFileMode(Target + mode));
        }

        Save(Target, ExistingFile.Fail);
        Assert.Equal(usual, File.GetUnixFileMode(Target));
    }

    [LinuxFact]
    public void The_mask_of_a_source_does_not_open_its_output_to_the_group()
    {
        SourceFile source = Make(Source);
        SetAttribute(Source, ExtendedAttributes.PosixAcl, Acl(OneMoreReader));
        Assert.Equal("640", ModeOf(Source));
        Save(Target, ExistingFile.Fail, source);
        Assert.Equal("600", ModeOf(Target));
    }

    [LinuxFact]
    public void A_replaced_file_keeps_its_acl_and_its_attributes()
    {
        Make(Target);
        SetAttribute(Target, ExtendedAttributes.PosixAcl, Acl(OneMoreReader));
        SetAttribute(Target, "user.note", [7]);
        Save(Target, ExistingFile.Replace);
        Assert.Equal(OneMoreReader, UnixAccess.Of(Target).Entries);
        Assert.Equal([7], ExtendedAttributes.Read(Target, "user.note"));
    }

    [LinuxFact]
    public void The_folders_default_acl_reaches_a_new_file_and_not_a_replaced_one()
    {
        SourceFile source = Make(Source, "644");
        SetAttribute(Folder, "system.posix_acl_default", Acl(OneMoreReader));
        Save(Target, ExistingFile.Fail, source);
        Save(Source, ExistingFile.Replace, source);
        Assert.Equal(OneMoreReader, UnixAccess.Of(Target).Entries);
        Assert.False(UnixAccess.Of(Source).HasAcl);
    }

    [LinuxFact]
    public void A_link_is_replaced_as_a_new_file_and_not_followed()
    {
        string other = Path.Combine(Folder, "other");
        Make(other, "666");
        File.CreateSymbolicLink(Target, other);
        Save(Target, ExistingFile.Replace, Make(Source, "600"));
        Assert.Equal("old", File.ReadAllText(other));
        Assert.Equal("600", ModeOf(Target));
    }

    [LinuxFact(AsRoot = true)]
    public void Root_leaves_a_private_file_and_its_output_with_their_owner_and_group()
    {
        SourceFile source = Make(Source, "640");
        using (var file = File.OpenHandle(Source))
            Assert.Equal(0, Libc.fchown((int)file.DangerousGetHandle(), Alice, Clinic));
        Save(Target, ExistingFile.Fail, source);
        Save(Source, ExistingFile.Replace, source);
        foreach (UnixStatus status in Listing.Select(UnixStatus.Of))
            Assert.Equal((Alice, Clinic), (status.Owner, status.Group));
        Assert.Equal("640", ModeOf(Source));
    }

    [Fact]
    public void Narrowing_lets_nobody_in_whom_the_model_keeps_out()
    {
        var random = new Random(13);
        uint[][] memberships = [[], [1], [2], [3], [1, 2], [1, 3], [2, 3], [1, 2, 3]];
        for (int round = 0; round < 2000; round++)
        {
            UnixAccess model = RandomAccess(random);
            UnixAccess narrowed = RandomAccess(random).NoMoreOpenThan(model);
            foreach (uint user in new uint[] { 1, 2, 3 })
            {
                foreach (uint[] groups in memberships)
                    Assert.Equal(0, RightsOf(user, groups, narrowed) & ~RightsOf(user, groups, model));
            }
        }
    }

    private static UnixAccess RandomAccess(Random random)
    {
        List<AclEntry> entries = [.. UnixAccess.EntriesOf(random.Next(512))];
        if (random.Next(2) == 0)
        {
            entries.Add(new(AclTag.User, random.Next(8), (uint)random.Next(1, 3)));
            entries.Add(new(AclTag.Group, random.Next(8), (uint)random.Next(1, 4)));
            entries.Add(new(AclTag.Mask, random.Next(1, 8)));
        }

        return new UnixAccess(Alice, Group: (uint)random.Next(1, 4), entries);
    }

    /// <summary>The access check of acl(5), for a user who does not own the file.</summary>
    private static int RightsOf(uint user, uint[] groups, UnixAccess access)
    {
        int[] Matching(Func<AclEntry, bool> test) => [.. access.Entries.Where(test).Select(entry => entry.Rights)];
        int mask = Matching(entry => entry.Tag == AclTag.Mask).DefaultIfEmpty(7).Single();
        if (Matching(entry => entry.Tag == AclTag.User && entry.Id == user) is [int named])
            return named & mask;
        int[] shared = Matching(entry => entry.Tag switch
        {
            AclTag.OwningGroup => groups.Contains(access.Group),
            AclTag.Group => groups.Contains(entry.Id),
            _ => false,
        });
        return shared.Length > 0
            ? shared.Aggregate((first, second) => first | second) & mask
            : Matching(entry => entry.Tag == AclTag.Others).Single();
    }

    private static SourceFile Make(string path, string octalMode)
    {
        File.Delete(path);
        SourceFile source = Make(path);
        File.SetUnixFileMode(path, (UnixFileMode)Convert.ToInt32(octalMode, 8));
        return source;
    }

    private static string ModeOf(string path) => Convert.ToString((int)File.GetUnixFileMode(path), 8);

    private static byte[] Acl(AclEntry[] entries) => new UnixAccess(0, 0, entries).Encode();

    private static void SetAttribute(string path, string name, byte[] value) =>
        Assert.Equal(0, setxattr(path, name, value, value.Length, 0));

    [DllImport("libc", BestFitMapping = false, ThrowOnUnmappableChar = true)]
    private static extern int setxattr(string path, string name, byte[] value, nint size, int flags);
}
