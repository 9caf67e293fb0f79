using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.VOL.Native;
using Pushbroom.Cubes;
using Pushbroom.Formats;
using Pushbroom.Formats.Hdf5;

namespace Pushbroom.Tests.Formats;

/// <summary>Threads ask for one chunk at the same moment, so that all but the first go on to inflate the next.</summary>
public sealed class ReadAheadTests : IDisposable
{
    private const int Readers = 6;
    private const int LinesPerChunk = 7;
    private const int Lines = 3 * LinesPerChunk + 2;
    private const int Samples = 150_001;
    private const int ChunkBytes = LinesPerChunk * Samples * sizeof(ushort);

    private readonly TemporaryFolder folder = new();
    private readonly ushort[] truth = new Random(1).GetItems<ushort>([1, 20, 300, 4000], Lines * Samples);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1.2)] // What is read ahead has no room to stay.
    [InlineData(2)]
    [InlineData(10)]
    public async Task Every_thread_gets_its_own_values(double chunksInCache)
    {
        using var file = new Hdf5File(WriteFile());
        Hdf5Array array = Open(file, chunksInCache);
        for (int line = 0; line < Lines; line += 3)
        {
            await ReadTogether(array, line, Math.Min(3, Lines - line));
        }
    }

    [Fact]
    public async Task A_damaged_chunk_troubles_only_those_who_ask_for_it()
    {
        byte[] bytes = File.ReadAllBytes(WriteFile());
        bytes[bytes.Length / 2] ^= 1; // In the second of the four chunks.
        string path = folder.Write("damaged.nc", bytes);
        for (int round = 0; round < 10; round++)
        {
            using var file = new Hdf5File(path);
            Hdf5Array array = Open(file, chunksInCache: 10);
            await ReadTogether(array, 0, 1);
            await Assert.ThrowsAsync<BadFileException>(() => ReadTogether(array, LinesPerChunk, 1));
            await ReadTogether(array, 2 * LinesPerChunk, 1);
        }
    }

    private static Hdf5Array Open(Hdf5File file, double chunksInCache) =>
        new(file, (NativeDataset)file.Root.Dataset("values"), streamAxis: 0, (long)(chunksInCache * ChunkBytes));

    private async Task ReadTogether(Hdf5Array array, int firstLine, int lines)
    {
        using var start = new Barrier(Readers);
        void Read()
        {
            ushort[] values = new ushort[lines * Samples];
            start.SignalAndWait();
            array.Read(new Box([firstLine, 0, 0], [lines, Samples, 1]), MemoryMarshal.AsBytes(values.AsSpan()));
            Assert.True(truth.AsSpan(firstLine * Samples, values.Length).SequenceEqual(values));
        }

        await Task.WhenAll(Enumerable.Range(0, Readers).Select(_ =>
            Task.Factory.StartNew(Read, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
    }

    private string WriteFile()
    {
        using var file = new OutputFile(folder["sound.nc"]);
        var writer = new Hdf5Writer(file);
        Dimension[] axes = [new("lines", Lines), new("samples", Samples)];
        Hdf5Dataset values = writer.AddVariable("values", StoredType.UInt16, axes, LinesPerChunk).Numbers;
        for (int line = 0; line < Lines; line += LinesPerChunk)
        {
            int count = Math.Min(LinesPerChunk, Lines - line) * Samples;
            values.Write(line, MemoryMarshal.AsBytes(truth.AsSpan(line * Samples, count)));
        }

        writer.Finish();
        file.Commit();
        return file.FinalPath;
    }
}
