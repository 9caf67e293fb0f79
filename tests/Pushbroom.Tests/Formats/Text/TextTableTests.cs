using Pushbroom.Formats;
using Pushbroom.Geometry;

namespace Pushbroom.Tests.Formats;

public class TextTableTests
{
    [Theory]
    [InlineData("lat,lon\n63.43,-10.5\n1234.5,7")]
    [InlineData("sep=;\nLAT;Lon\n63,43;-10,5\n1234,5;7")]
    [InlineData("Targets by lat and lon\n\n lat [deg]\tlon (deg)\t\t\n63,43\t−10,5\t\t\n\t\t\n1.234,5\t7")]
    [InlineData("# lat lon\n  63.43   -10.5\n# a note\n1.2345D3 +7")]
    [InlineData("name,\"lat\",\"lon\"\n\"5\"\" lens,\nwide\",\"63,43\",\"-10,5\"\nx,\"1 234,5\",=\"7\"")]
    [InlineData(",lon_deg,lat_deg\n0,-10.5,63.43\n,lon_deg,lat_deg\n1,7,\"1,234.5\"")]
    [InlineData("A 5\" title;;\nlat;lon\ndeg;deg\n63.43;-10.5\n1234.5;7")]
    [InlineData("site name   lat     lon\n---------   -----   -----\nNew York    63.43   -10.5\nOslo        1234.5  7")]
    [InlineData("name,lat,lon\n#NAME?,63.43,-10.5\n#NOTE! Checked twice\n######,,\n#Oslo,1,2\nx,1234.5,7")]
    public void Tables_as_people_save_them_give_the_same_numbers(string text)
    {
        TextTable table = Parse(text, "lat", "lon");
        Assert.Equal([63.43, 1234.5], table.Numbers(table.Require("latitude", "lat")));
        Assert.Equal([-10.5, 7], table.Numbers(table.Require("lon")));
    }

    [Theory]
    [InlineData("lat,lon\n1,2\n3,x", "on line 3, 'lon' is 'x', not a number")]
    [InlineData("lat,lon\n1,2\n#REF!,4", "on line 3, 'lat' is '#REF!', not a number")]
    [InlineData("lat;lon\n1;2\n\"#VERDI!\";4", "on line 3, 'lat' is '#VERDI!'")]
    [InlineData("lat lon\n#N/A 4\n1 2", "on line 2, 'lat' is '#N/A'")]
    [InlineData("lat,lon\n1,2\n########,4", "on line 3, 'lat' is '########'")]
    [InlineData("lat,lon\n1,", "on line 2, 'lon' is empty")]
    [InlineData("lat,lon\n63,43,10,5", "4 cells where the table has 2")]
    [InlineData("lat\tlon\n1\t10,395", "'10,395' is ambiguous")]
    [InlineData("lat;lon\n63,43;1.234", "'1.234' is ambiguous")]
    [InlineData("lat;lon\n1;12.34.5", "not a number")]
    [InlineData("lat,lon,Lon\n1,2,3", "could both be 'lon'")]
    [InlineData("lat,lon\n1,\"2\n3,4", "never closed")]
    [InlineData("id lat lon\n1 2 3\n4 5", "2 cells where the table has 3")]
    [InlineData("lat,lng\n1,2", "no column 'lon'")]
    public void Faults_and_ambiguities_are_named(string text, string expected)
    {
        void ReadBoth()
        {
            TextTable table = Parse(text, "lat", "lon");
            table.Numbers(table.Require("lon"));
            table.Numbers(table.Require("lat"));
        }

        Assert.Contains(expected, Assert.Throws<BadFileException>(ReadBoth).Message);
    }

    [Theory]
    [InlineData("1,2,3.5\n4,5,6", 3)]
    [InlineData("Matrix, version 2\n\n1;2;3,5;\n4;5;6;", 3)]
    [InlineData("1 2 3,5\n4 5 6,0", 3)]
    [InlineData("1\n2\n3,5\n4\n5\n6,0", 1)]
    public void Matrices_need_no_header(string text, int columns)
    {
        var table = TextTable.ParseHeaderless("m.csv", text.Split('\n'));
        Assert.Equal(columns, table.Columns.Count);
        Assert.Equal(
            [1, 2, 3.5, 4, 5, 6], table.Rows.SelectMany(row => table.Columns.Select(column => table.Number(row, column))));
    }

    // date -u -d '2024-02-13 15:04:05' +%s gives 1707836645.
    [Theory]
    [InlineData("1707836645,25")]
    [InlineData("1707836645250")]
    [InlineData("2024-02-13T15:04:05.25Z")]
    [InlineData("2024-02-13T15:04:05.250+00:00Z")]
    [InlineData("2024-02-13 16:34:05,25 +01:30")]
    [InlineData("2024/2/13 15:04:05.25 UTC")]
    [InlineData("2024-044T15:04:05.25")]
    [InlineData("20240213T150405.25Z")]
    [InlineData("13.02.2024 15:04:05,25")]
    [InlineData("13/02/2024 15:04:05.25")]
    [InlineData("2/13/2024 3:04:05.25 PM")]
    [InlineData("13 Feb 2024 15:04:05.250")]
    [InlineData("February 13, 2024 10:04:05.25 -0500")]
    public void Times_are_read_in_many_spellings(string text) => Assert.Equal(1707836645.25, Times(text)[0].UnixSeconds, 1e-6);

    [Fact]
    public void One_date_settles_the_order_for_its_column()
    {
        Assert.Equal(Instant.Parse("2024-02-01"), Times("01/02/2024", "13/02/2024")[0]);
        Assert.Equal(Instant.Parse("2024-01-02"), Times("01/02/2024", "02/13/2024")[0]);
        Assert.Contains("line 2, '01/02/2024' is ambiguous", Assert.Throws<BadFileException>(() => Times("01/02/2024")).Message);
        Assert.Contains("another order", Assert.Throws<BadFileException>(() => Times("13/02/2024", "02/13/2024")).Message);
        Assert.Contains("no Unix time", Assert.Throws<BadFileException>(() => Times("45335.6")).Message);
    }

    [Theory]
    [InlineData("date,time,x\n2024-02-13,15:04:05,7")]
    [InlineData("date time x\n2024-02-13 15:04:05 7")]
    [InlineData("time x [km]\n2024-02-13 15:04:05 7")]
    public void A_date_and_its_time_may_be_one_column_or_two(string text)
    {
        TextTable table = Parse(text, "time", "x");
        Assert.Equal(1707836645, table.Times(table.Require("time"))[0].UnixSeconds);
        Assert.Equal([7], table.Numbers(table.Require("x")));
    }

    [Fact]
    public void A_failed_formula_in_the_first_row_of_a_headerless_table_is_no_title()
    {
        var table = TextTable.ParseHeaderless("t.csv", ["Spectrum", "#DIV/0!,1.5", "401,1.6", "402,1.7"]);
        Assert.Contains("on line 2", Assert.Throws<BadFileException>(() => table.Numbers(table.Columns[0])).Message);
    }

    private static TextTable Parse(string text, params string[] names) => TextTable.TryParse("t.csv", text.Split('\n'), names);

    private static Instant[] Times(params string[] cells)
    {
        TextTable table = Parse("time;n\n" + string.Join('\n', cells.Select(cell => cell + ";1")), "time");
        return table.Times(table.Columns[0]);
    }
}
