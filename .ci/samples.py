"""Turns the C# blocks of Markdown pages into projects, so that no sample can rot.

    samples.py compile FOLDER PAGE...                    one program, which runs the block that its argument names
    samples.py first FOLDER PAGE PACKAGE VERSION FEED    the page's first block on a packed library, and the output that the page shows for it
"""
import re
import sys
from pathlib import Path

SERVER = "https://example.org"
BLOCK = re.compile(r"^```csharp\n(.*?)^```", re.MULTILINE | re.DOTALL)
USING = re.compile(r"^using (?:static )?[\w.]+;\n", re.MULTILINE)
FIRST_TYPE = re.compile(r"^(?:\[.*\]\n)*(?:(?:public|internal|sealed|static|readonly|abstract) )*(?:class|record|struct|enum) ", re.MULTILINE)
RUNNER = """System.Globalization.CultureInfo.DefaultThreadCurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
await (Task)Type.GetType($"Samples.{args[0]}.Sample", true)!.GetMethod("Run")!.Invoke(null, [args[1..]])!;
"""


def name_of(page: Path, text: str, block: re.Match[str]) -> str:
    return re.sub(r"\W", "_", page.stem).capitalize() + "Line" + str(text.count("\n", 0, block.start()) + 1)


def compile_all(folder: Path, pages: list[str]) -> None:
    for stale in folder.glob("*.cs"):
        stale.unlink()
    for page in map(Path, pages):
        text = page.read_text(encoding="utf-8")
        for block in BLOCK.finditer(text):
            name = name_of(page, text, block)
            usings = "".join(sorted({*USING.findall(block[1]), "using XmlEvents;\n"}))
            code = USING.sub("", block[1]).replace(f'"{SERVER}', 'Environment.GetEnvironmentVariable("SERVER") + "')
            types = FIRST_TYPE.search(code)
            split = types.start() if types else len(code)
            result = "<int>" if re.search(r"^return \w", code[:split], re.MULTILINE) else ""
            program = f"static class Sample\n{{\npublic static async Task{result} Run(string[] args)\n{{\n{code[:split]}}}\n}}\n"
            (folder / f"{name}.cs").write_text(f"{usings}namespace Samples.{name};\n{program}{code[split:]}", encoding="utf-8")
    (folder / "Program.cs").write_text(RUNNER)
    (folder / "Samples.csproj").write_text("""<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><OutputType>Exe</OutputType><RunAnalyzers>false</RunAnalyzers><NoWarn>$(NoWarn);CS1998</NoWarn></PropertyGroup>
  <ItemGroup>
    <Compile Remove="**" /><Compile Include="*.cs" />
    <FrameworkReference Include="Microsoft.AspNetCore.App" /><ProjectReference Include="../../XmlEvents/XmlEvents.csproj" />
    <ProjectReference Include="../../XmlEvents.Compression/XmlEvents.Compression.csproj" /><PackageReference Include="Microsoft.Data.Sqlite" />
  </ItemGroup>
</Project>
""")


def first(folder: Path, page: str, package: str, version: str, feed: str) -> None:
    text = Path(page).read_text(encoding="utf-8")
    block = BLOCK.search(text)
    output = block and re.search(r"^```text\n(.*?)^```", text[block.end():], re.MULTILINE | re.DOTALL)
    if not block or not output:
        sys.exit(f"{page} has no sample with its output")
    (folder / "Program.cs").write_text(block[1], encoding="utf-8")
    (folder / "expected.txt").write_text(output[1], encoding="utf-8")
    (folder / "New.csproj").write_text(f"""<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings><Nullable>enable</Nullable>
    <RestoreAdditionalProjectSources>{feed}</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup><PackageReference Include="{package}" Version="{version}" /></ItemGroup>
</Project>
""")


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    target = Path(sys.argv[2])
    target.mkdir(parents=True, exist_ok=True)
    if sys.argv[1] == "compile":
        compile_all(target, sys.argv[3:])
    else:
        first(target, *sys.argv[3:])
