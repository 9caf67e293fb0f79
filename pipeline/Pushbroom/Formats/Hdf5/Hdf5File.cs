using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;
using PureHDF;
using PureHDF.VOL.Native;

namespace Pushbroom.Formats.Hdf5;

/// <summary>An open HDF5 file: its tree through PureHDF, its raw bytes, and errors that name it.</summary>
internal sealed class Hdf5File : IDisposable
{
    private const string FetchAgain = "Copy or download it again.";

    private readonly Lock treeLock = new();
    private readonly List<ChunkCache> caches = [];
    private readonly Dictionary<string, Hdf5File> linked = [];
    private readonly SafeFileHandle handle;
    private readonly StructureStream structure;
    private readonly NativeFile tree;

    public Hdf5File(string path)
    {
        Path = path;
        handle = File.OpenHandle(path);
        try
        {
            Length = RandomAccess.GetLength(handle);
            BaseAddress = FindSuperblock(handle) ?? throw Damaged("it has no HDF5 signature");
            Seal = Seal.Find(this, ReadStatedEnd());
            structure = new StructureStream(this) { Position = BaseAddress };
            tree = Guard(() => H5File.Open(structure));
        }
        catch
        {
            handle.Dispose();
            throw;
        }
    }

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    public string Path { get; }

    public long Length { get; }

    /// <summary>Where the superblock lies. Addresses count from here.</summary>
    public long BaseAddress { get; }

    /// <summary>Whether addresses take 8 bytes, as they do in all but exotic files.</summary>
    public bool HasLongAddresses { get; private set; }

    /// <summary>The checksums of a file that is as we wrote it; null for any other.</summary>
    public Seal? Seal { get; }

    public ChunkSpill Spill { get; init; } = new();

    /// <summary>The files that have been opened with <see cref="Linked"/>.</summary>
    public IReadOnlyCollection<string> LinkedPaths => linked.Keys;

    /// <summary>Use only inside <see cref="Guard"/>.</summary>
    public NativeFile Root => tree;

    /// <summary>The superblock is at 0, or after a user block of 512, 1024, 2048 ... bytes.</summary>
    public static long? FindSuperblock(SafeFileHandle file)
    {
        Span<byte> start = stackalloc byte[8];
        for (long offset = 0; RandomAccess.Read(file, start, offset) == start.Length; offset = Math.Max(512, 2 * offset))
        {
            if (start.SequenceEqual(Signature))
            {
                return offset;
            }
        }

        return null;
    }

    /// <summary>Calls PureHDF, one thread at a time. It reports damage by exceptions of any type.</summary>
    public T Guard<T>(Func<T> read)
    {
        try
        {
            lock (treeLock)
            {
                structure.BeginWalk();
                return read();
            }
        }
        catch (Exception error) when (error is not PushbroomException)
        {
            throw error.GetBaseException() as BadFileException
                ?? Damaged($"its HDF5 structure cannot be read ({error.GetBaseException().Message.TrimEnd('.')})", error);
        }
    }

    public void Read(long address, Span<byte> destination)
    {
        ReadUnchecked(address, destination);
        Seal?.Verify(address, destination);
    }

    /// <summary>Without regard to the <see cref="Seal"/>.</summary>
    public void ReadUnchecked(long address, Span<byte> destination)
    {
        if (address < 0 || address > Length - BaseAddress - destination.Length)
        {
            throw Damaged("it points to data beyond its own end");
        }

        for (int done = 0; done < destination.Length;)
        {
            int count = RandomAccess.Read(handle, destination[done..], BaseAddress + address + done);
            done += count > 0 ? count : throw Damaged("it was cut short while it was being read");
        }
    }

    public BadFileException Damaged(string cause, Exception? inner = null) => new(Path, cause, FetchAgain, inner);

    /// <summary>A cache that is emptied when the file is closed. Use only inside <see cref="Guard"/>.</summary>
    public ChunkCache NewCache(int bytesPerEntry, long budgetBytes)
    {
        caches.Add(new ChunkCache(bytesPerEntry, budgetBytes));
        return caches[^1];
    }

    /// <summary>Not while another thread is reading.</summary>
    public void EmptyCaches() => caches.ForEach(cache => cache.Empty());

    /// <summary>A file that holds values of this one, and is closed with it.</summary>
    public Hdf5File Linked(string path) => Guard(() => linked.GetValueOrDefault(path) ?? (linked[path] = new Hdf5File(path)));

    public void Dispose()
    {
        foreach (Hdf5File other in linked.Values)
        {
            other.Dispose();
        }

        EmptyCaches();
        Spill.Dispose();
        tree.Dispose();
        structure.Dispose();
        handle.Dispose();
    }

    private long ReadStatedEnd()
    {
        Span<byte> superblock = stackalloc byte[56];
        if (Length - BaseAddress < superblock.Length)
        {
            throw Damaged("it is cut short inside its header");
        }

        Read(0, superblock);
        byte version = superblock[8];
        HasLongAddresses = superblock[version < 2 ? 13 : 9] == sizeof(long);
        long stated = BinaryPrimitives.ReadInt64LittleEndian(superblock[(version switch { 0 => 40, 1 => 44, _ => 28 })..]);
        if (HasLongAddresses && stated > Length)
        {
            throw Damaged(Invariant($"it is cut short: {Length} of {stated} bytes are there"));
        }

        return stated;
    }
}
