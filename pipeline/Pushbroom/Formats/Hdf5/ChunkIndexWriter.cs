namespace Pushbroom.Formats.Hdf5;

/// <summary>Writes the version-1 B-tree of a dataset that is cut into chunks along its first axis only.</summary>
internal static class ChunkIndexWriter
{
    // Twice the default K, which a version-2 superblock cannot change. Nodes always take their full size.
    private const int EntriesPerNode = 64;

    /// <summary>The nodes, to be placed at <paramref name="address"/>. The root is the last of them.</summary>
    public static (byte[] Nodes, long RootAddress) Build(
        IReadOnlyList<StoredChunk> chunks, int rank, int rowsPerChunk, long address)
    {
        int nodeBytes = ChunkIndex.NodeHeaderBytes
            + EntriesPerNode * sizeof(long)
            + (EntriesPerNode + 1) * ChunkIndex.KeyBytes(rank);
        var nodes = new ByteWriter();
        void AddKey(int chunk) =>
            nodes.Int(chunk < chunks.Count ? chunks[chunk].Bytes : 0).Int(0).Long((long)chunk * rowsPerChunk).Zeros(8 * rank);

        List<Child> children = [.. chunks.Select((chunk, number) => new Child(number, chunk.Address))];
        for (byte level = 0; level == 0 || children.Count > 1; level++)
        {
            var parents = new List<Child>();
            for (int first = 0; first < children.Count; first += EntriesPerNode)
            {
                int start = nodes.Length;
                int end = Math.Min(children.Count, first + EntriesPerNode);
                nodes.Bytes("TREE"u8).Bytes(1, level).Short(end - first)
                    .Long(first > 0 ? address + start - nodeBytes : ByteWriter.Undefined)
                    .Long(end < children.Count ? address + start + nodeBytes : ByteWriter.Undefined);
                for (int index = first; index < end; index++)
                {
                    AddKey(children[index].FirstChunk);
                    nodes.Long(children[index].Address);
                }

                AddKey(end < children.Count ? children[end].FirstChunk : chunks.Count);
                nodes.Zeros(start + nodeBytes - nodes.Length);
                parents.Add(new Child(children[first].FirstChunk, address + start));
            }

            children = parents;
        }

        return (nodes.ToArray(), children[0].Address);
    }

    private sealed record Child(int FirstChunk, long Address);
}
