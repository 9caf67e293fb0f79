using Pushbroom.Batch;
using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Tests.Batch;

public sealed class StageCatalogTests
{
    private static readonly Dictionary<Type, string> Exempt = new()
    {
        [typeof(Calibrate)] = "Its matrices are chosen for each capture, so the option 'calibration' asks for it.",
        [typeof(CropToArea)] = "The stage 'crop' makes it when its region is a file of areas.",
        [typeof(Radiometry)] = "It is the first step of Calibrate.",
        [typeof(SmileCorrection)] = "It is a step of Calibrate, which 'smile' turns off.",
        [typeof(Destriping)] = "It is a step of Calibrate, which 'destripe' turns off.",
    };

    [Fact]
    public void Every_public_stage_is_either_listed_or_exempt()
    {
        IEnumerable<Type> stages =
            typeof(IStage).Assembly.GetExportedTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IStage)));
        IEnumerable<Type> listed = StageCatalog.Kinds.Select(kind => kind.Type).Where(type => type.IsPublic);
        Assert.Equal(stages.Select(type => type.Name).Order(), listed.Concat(Exempt.Keys).Select(type => type.Name).Order());
    }

    [Fact]
    public void The_help_lists_each_stage_with_its_keys_in_a_recipe() => Assert.Matches(
        @"\n  bin +Average neighbouring .* Keys: lines, samples, bands\.\n", CommandLine.Run("process", "--help").Output);

    [Fact]
    public void No_two_stages_or_options_share_a_name()
    {
        Assert.Distinct(StageCatalog.Kinds.Select(kind => kind.Name));
        Assert.Distinct(ProcessKeys.All.Select(key => key.Name));
    }

    [Fact]
    public void A_program_is_told_of_its_own_argument_before_any_work()
    {
        using var lab = new Lab();
        lab.Capture("in/a.nc");
        OptionException error = Assert.Throws<OptionException>(() => lab.Process(new ProcessOptions { Stages = [new Bin(0)] }));
        Assert.StartsWith("Bin.Lines is 0", error.Message);
        Assert.False(Directory.Exists(lab.Output));
    }
}
