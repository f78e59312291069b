# wallkit sweep 05_squat_wall_database --grid examples/grids/05_squat_wall_database.yaml --no-figures
format_version: 1
use_fetched_steel: [false]
assumed_end_steel_pct: [1, 3, 5]
