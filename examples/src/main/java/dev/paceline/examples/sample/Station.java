package dev.paceline.examples.sample;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** A docking station in one of four invented towns, which lie in the open Pacific. */
record Station(
    int id,
    String name,
    double latitude,
    double longitude,
    int docks,
    String town,
    LocalDate installed) {
  static final String HEADER = "station_id,name,lat,long,dockcount,landmark,installation\r\n";

  private static final List<String> TOWNS =
      List.of("Port Averly", "Quillmoor", "Dunhollow", "Saltmere");
  private static final List<String> SIGHTS =
      List.of("Rail Station", "Library", "Town Hall", "Ferry Pier (North Gate)", "College");
  private static final List<String> STREETS =
      List.of("Tamarisk", "Bellwether", "Cordwain", "Osprey", "Gable", "Lantern", "Wherry");
  private static final List<String> AVENUES = List.of("1st", "2nd", "3rd", "5th", "8th", "12th");

  /** The first town is the largest: it has a station at each of this many street corners. */
  private static final int CORNERS_OF_FIRST_TOWN = 28;

  private static final int CORNERS_OF_OTHER_TOWNS = 4;

  static List<Station> invent(Random random) {
    List<Station> stations = new ArrayList<>();
    int id = 1;
    int corner = 0;
    for (int town = 0; town < TOWNS.size(); town++) {
      List<String> names = new ArrayList<>();
      for (String sight : SIGHTS) {
        names.add(TOWNS.get(town) + " " + sight);
      }
      int corners = town == 0 ? CORNERS_OF_FIRST_TOWN : CORNERS_OF_OTHER_TOWNS;
      for (int i = 0; i < corners; i++, corner++) {
        // The lists' lengths share no factor, so no corner comes twice.
        names.add(
            STREETS.get(corner % STREETS.size()) + " at " + AVENUES.get(corner % AVENUES.size()));
      }
      for (String name : names) {
        id += random.nextInt(5) == 0 ? 2 : 1;
        stations.add(
            new Station(
                id,
                name,
                36.2 + 0.11 * town + 0.03 * random.nextDouble(),
                -131.4 + 0.09 * town + 0.04 * random.nextDouble(),
                11 + 4 * random.nextInt(5),
                TOWNS.get(town),
                LocalDate.of(2023, 11, 6).plusDays(7L * town + random.nextInt(5))));
      }
    }
    return stations;
  }

  String line() {
    return String.format(
        Locale.ROOT,
        "%d,%s,%.6f,%.6f,%d,%s,%s\r\n",
        id,
        name,
        latitude,
        longitude,
        docks,
        town,
        SampleData.monthFirst(installed));
  }
}
