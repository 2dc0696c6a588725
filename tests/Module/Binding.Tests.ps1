# Windows PowerShell binds a reference to our file only if it asks for that very version. Any other goes to the
# handlers of all modules in turn, and an earlier one, such as PSResourceGet's, may answer with its own copy.
# The folder is the same whichever build is under test.
Describe 'The assemblies of the portable build' -Skip:([bool]$env:TVDENOISE_PORTABLE) {
    BeforeAll {
        Add-Type -LiteralPath $env:TVDENOISE_CECIL
        $folder = Join-Path (Split-Path $env:TVDENOISE_MANIFEST) 'bin/netstandard2.0'
        $reading = [Mono.Cecil.ReaderParameters]@{ AssemblyResolver = [Mono.Cecil.DefaultAssemblyResolver]::new() }
        $reading.AssemblyResolver.AddSearchDirectory($folder)
        $shipped = @{}
        foreach ($file in Get-ChildItem -LiteralPath $folder -Filter *.dll) {
            $shipped[$file.BaseName] = [Mono.Cecil.ModuleDefinition]::ReadModule($file.FullName, $reading)
        }

        # The shipped assemblies that a module asks for in another version.
        function Get-LooseReference($Module) {
            $Module.AssemblyReferences |
                Where-Object { $shipped[$_.Name] -and $shipped[$_.Name].Assembly.Name.Version -ne $_.Version } |
                ForEach-Object Name
        }

        # What a module calls or overrides in another, as signatures.
        function Get-SharedMember($Module, [string] $Library) {
            $Module.GetMemberReferences().Where({ $_.DeclaringType.Scope.Name -eq $Library }).FullName
            foreach ($type in $Module.GetTypes()) {
                $parents = @($type.BaseType) + @($type.Interfaces.InterfaceType)
                if ($parents.Scope.Name -contains $Library) { $type.Methods.Where({ $_.IsVirtual }).FullName }
            }
        }

        # Those of them that name a type which the two may get from different copies of its assembly.
        function Get-Crossing($Module, [string] $Library) {
            $loose = @(Get-LooseReference $Module) + @(Get-LooseReference $shipped[$Library]) -ne $Library
            if (-not $loose) { return }
            $types = $Module.GetTypeReferences().Where({ $_.Scope.Name -in $loose }).FullName
            if (-not $types) { return }
            $anyOfThem = '(?<![\w.])({0})\b' -f ($types.ForEach({ [regex]::Escape($_) }) -join '|')
            @(Get-SharedMember $Module $Library) -cmatch $anyOfThem | ForEach-Object { "$($Module.Name): $_" }
        }
    }

    AfterAll {
        $shipped.Values | ForEach-Object Dispose
        $reading.AssemblyResolver.Dispose()
    }

    It 'include all that they ask for, in a late enough version' {
        $references = $shipped.Values.AssemblyReferences
        $references.Name | Should -Contain 'System.Runtime.CompilerServices.Unsafe'
        foreach ($name in $references | Where-Object Name -NotIn 'netstandard', 'System.Management.Automation') {
            $shipped[$name.Name].Assembly.Name.Version | Should -BeGreaterOrEqual $name.Version -Because $name.Name
        }
    }

    It 'share no type of an assembly that either side asks for in another version' {
        Get-LooseReference $shipped['SixLabors.ImageSharp'] | Should -Contain 'System.Memory'
        $crossings = foreach ($module in $shipped.Values) {
            $module.AssemblyReferences.Name | Where-Object { $shipped[$_] } | ForEach-Object { Get-Crossing $module $_ }
        }
        $crossings -join "`n" | Should -BeNullOrEmpty
    }
}
