using System.Runtime.CompilerServices;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Formats.NetCdf;

/// <summary>The bands of one or more spectrometers as one cube, in rising wavelength and without those that have none.</summary>
internal sealed class JoinedBands(IReadOnlyList<StoredCube> arms, (int Arm, int Band)[] picks) : IValueStore
{
    /// <summary>The result has the first arm's place and time, and disposes them all.</summary>
    public static StoredCube Of(IReadOnlyList<StoredCube> arms)
    {
        CubeInfo first = arms[0].Info;
        (int, int, StoredType, double?) Storage(StoredCube arm) =>
            (arm.Info.Shape.Lines, arm.Info.Shape.Samples, arm.Encoding.Type, arm.Encoding.NoData);
        if (arms.DistinctBy(Storage).Count() > 1)
        {
            throw first.Refusal("its spectrometers' cubes differ in size or type", $"Name one with {InputKeys.Variable}.");
        }

        (int Arm, int Band)[] all = [.. arms.SelectMany((arm, index) => arm.Info.Bands.Select((_, band) => (index, band)))];
        Band BandOf((int Arm, int Band) pick) => arms[pick.Arm].Info.Bands[pick.Band];
        (int Arm, int Band)[] picks =
            [.. all.Where(pick => BandOf(pick).WavelengthNm is not null).OrderBy(pick => BandOf(pick).WavelengthNm)];
        picks = picks.Length > 0 ? picks : all;
        (double Scale, double Offset)[] packings = Array.ConvertAll(picks, pick => arms[pick.Arm].Encoding.PackingOf(pick.Band));
        ValueEncoding stored =
            arms[0].Encoding with { ValidRange = ValidRange.Spanning([.. arms.Select(arm => arm.Encoding.ValidRange)]) };
        CubeInfo info = first.WithBands(Array.ConvertAll(picks, BandOf));
        info = info with
        {
            SensorShape = CubeShape.Checked(first.Source, info.Shape.Lines, info.Shape.Samples, picks.Length),
            HasAlteredBands = false,
            Encoding = stored.Packed([.. packings.Select(own => own.Scale)], [.. packings.Select(own => own.Offset)]),
            TypedWarnings = [.. arms.SelectMany(arm => arm.Info.TypedWarnings).Distinct()],
        };
        return new StoredCube(info, new JoinedBands(arms, picks));
    }

    public void Read(Region window, Span<byte> destination)
    {
        int width = arms[0].Encoding.BytesPerValue;
        foreach ((int index, StoredCube arm) in arms.Index())
        {
            int bands = arm.Info.Shape.Bands;
            (int From, int To)[] moves =
                [.. picks.Index().Where(at => at.Item.Arm == index).Select(at => (at.Item.Band, at.Index))];
            using var stored = new Scratch<byte>(window.Lines * window.Samples * bands * width);
            arm.ReadStored(window, stored.Span);
            switch (width)
            {
                case 1: Move<byte>(stored.Span, bands, moves, destination); break;
                case 2: Move<ushort>(stored.Span, bands, moves, destination); break;
                case 4: Move<uint>(stored.Span, bands, moves, destination); break;
                default: Move<ulong>(stored.Span, bands, moves, destination); break;
            }
        }
    }

    public void Dispose()
    {
        foreach (StoredCube arm in arms)
        {
            arm.Dispose();
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Move<T>(Span<byte> stored, int bands, (int From, int To)[] moves, Span<byte> destination)
        where T : struct
    {
        Span<T> source = StoredBytes.As<T>(stored);
        Span<T> target = StoredBytes.As<T>(destination);
        for (int pixel = 0; pixel < source.Length / bands; pixel++)
        {
            foreach ((int from, int to) in moves)
            {
                target[pixel * picks.Length + to] = source[pixel * bands + from];
            }
        }
    }
}
