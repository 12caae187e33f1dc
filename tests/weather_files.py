"""Made-up weather in the layouts of national services, which are from memory. Each holds the same three days."""

DAYS = ["2012-02-13", "2012-02-14", "2012-02-15"]
MINIMA_C = [-10, None, -20]  # the second is missing

# For each: its text, and the unit that a user who knows the file would fill in.
EXPORTS = {
    "Environment Canada": (
        '"Station Name","ANYTOWN"\n"Elevation","72.80"\n\n"Legend"\n"M","Missing"\n\n'
        '"Date/Time","Year","Month","Day","Max Temp (°C)","Min Temp (°C)","Min Temp Flag","Mean Temp (°C)",'
        '"Heat Deg Days (°C)"\n"2012-02-13","2012","02","13","-2.0","-10.0","","-6.0","24.0"\n'
        '"2012-02-14","2012","02","14","","","M","",""\n"2012-02-15","2012","02","15","-8.0","-20.0","E","-14.0","32.0"',
        None,
    ),
    "DWD": (
        "STATIONS_ID;MESS_DATUM;QN_4; TMK; TXK; TNK; TGK;eor\n  77;20120213;  5;  -6.0;  -2.0; -10.0; -15.0;eor\n"
        "  77;20120214;-999;  -5.0;-999;-999;-999;eor\n  77;20120215;  5; -14.0;  -8.0; -20.0; -25.0;eor",
        None,
    ),
    "NOAA daily summaries": (
        "STATION,DATE,AWND,PRCP,TAVG,TMAX,TMIN,TMIN_ATTRIBUTES\nXX1,2012-02-13,9.2,0.00,21,28,14,H\n"
        "XX1,2012-02-14,7.0,0.10,,,,\nXX1,2012-02-15,3.1,0.00,7,18,-4,H",
        "°F",
    ),
    "NOAA GHCN": (
        'STATION,DATE,TMAX,TMIN\nXX1,20120213,-20," -100"\nXX1,20120214,-9999,-9999\nXX1,20120215,-80," -200"',
        "0.1°C",
    ),
    "NOAA GSOD": (
        "STATION,DATE,TEMP,DEWP,MAX,MIN\n1,2012-02-13,21.0,5.0,28.0,14.0*\n1,2012-02-14,22.0,5.0,9999.9,9999.9\n"
        "1,2012-02-15,7.0,-9.0,18.0,-4.0",
        "°F",
    ),
    "NOAA ISD": (
        'STATION,DATE,TMP,DEW\n1,2012-02-13T00:00:00,"-0100,1","-0150,1"\n1,2012-02-14T00:00:00,"+9999,9","+9999,9"\n'
        '1,2012-02-15T00:00:00,"-0200,1","-0250,1"',
        "0.1°C",
    ),
    "Open-Meteo": (
        "latitude,longitude,timezone\n52.5,13.4,GMT\n\ntime,temperature_2m_mean (°C),temperature_2m_min (°C),"
        "apparent_temperature_min (°C)\n2012-02-13,-6,-10,-16\n2012-02-14,NaN,NaN,NaN\n2012-02-15,-14,-20,-27",
        None,
    ),
    "KNMI": (
        "BRON: KNMI\n\nYYYYMMDD  = Datum (YYYY=jaar MM=maand DD=dag) / Date (YYYY=year MM=month DD=day)\n"
        "TG        = Etmaalgemiddelde temperatuur (in 0.1 graden Celsius)\n"
        "TN        = Minimum temperatuur (in 0.1 graden Celsius) / Minimum temperature (in 0.1 degrees Celsius)\n"
        "TNH       = Uurvak waarin TN is gemeten\n\n# STN,YYYYMMDD,   TG,   TN,  TNH, T10N\n\n"
        "  260,20120213,  -60, -100,    6, -130\n  260,20120214,     ,     ,     ,     \n"
        "  260,20120215, -140, -200,    7, -240",
        None,
    ),
    "ECA&D": (
        "FILE FORMAT (MISSING VALUE CODE IS -9999):\n\n15-22 DATE : Date YYYYMMDD\n"
        "24-28 TN   : minimum temperature in 0.1 &#176;C\n30-34 Q_TN : Quality code for TN (0='valid'; 9='missing')\n\n"
        "STAID, SOUID,    DATE,   TN, Q_TN\n  1,  3,20120213, -100,    0\n  1,  3,20120214,-9999,    9\n"
        "  1,  3,20120215, -200,    1",
        None,
    ),
    "Met Office": (
        "Conventions,G,BADC-CSV,1\n"
        + "long_name,a_column,What it holds,1\n" * 150
        + "long_name,min_air_temp,Minimum air temperature,degC\ndata\nob_end_time,src_id,max_air_temp,min_air_temp,"
        "min_grss_temp\n2012-02-13 00:00:00,9,-2,-10,-15\n2012-02-14 00:00:00,9,NA,NA,NA\n"
        "2012-02-15 00:00:00,9,-8,-20,-25\nend data",
        "°C",
    ),
    "BoM": (
        "Product code,Bureau of Meteorology station number,Year,Month,Day,Minimum temperature (Degree C),"
        "Days of accumulation of minimum temperature,Quality\nIDC,071,2012,02,13,-10.0,1,Y\nIDC,071,2012,02,14,,,\n"
        "IDC,071,2012,02,15,-20.0,1,N",
        None,
    ),
    "SMHI": (
        "Stationsnamn;Stationsnummer\nNågonstans;1\n\nParameternamn;Beskrivning;Enhet\n"
        "Lufttemperatur;momentanvärde, 1 gång/tim;degree celsius\n\n"
        "Datum;Tid (UTC);Lufttemperatur;Kvalitet;;Tidsutsnitt:\n"
        "2012-02-13;00:00:00;-10.0;G;;Kvalitetskontrollerade data\n2012-02-14;00:00:00;;G\n2012-02-15;00:00:00;-20.0;Y",
        None,
    ),
    "FMI": (
        "Year,m,d,Time,Time zone,Air temperature (degC)\n2012,2,13,00:00,UTC,-10\n2012,2,14,00:00,UTC,-\n"
        "2012,2,15,00:00,UTC,-20",
        None,
    ),
    "NASA POWER": (
        "-BEGIN HEADER-\nT2M         Temperature at 2 Meters (C)\nT2M_MIN     Temperature at 2 Meters Minimum (C)\n"
        "-END HEADER-\nYEAR,DOY,T2M,T2M_MIN\n2012,44,-6,-10\n2012,45,-999.0,-999.0\n2012,46,-14,-20",
        None,
    ),
    "Météo-France": (
        "NUM_POSTE;AAAAMMJJ;RR;TN;QTN;TX;TM\n1;20120213;0,0;-10,0;1;-2,0;-6,0\n1;20120214;0,0;;;;\n"
        "1;20120215;1,2;-20,0;1;-8,0;-14,0",
        "°C",
    ),
    "a buoy": (
        "#YY  MM DD hh WSPD  ATMP  WTMP\n2012 02 13 00  5.0 -10.0   2.0\n2012 02 14 00 99.0 999.0 999.0\n"
        "2012 02 15 00  7.0 -20.0   1.0",
        "°C",
    ),
    "an airport": (
        "station,valid,tmpf\nA,2012-02-13 00:00,14\nA,2012-02-14 00:00,M\nA,2012-02-15 00:00,-4",
        None,
    ),
    "an unknown language": ("Päivä;Lämpötila [°C]\n13.2.2012;-10\n14.2.2012;\n15.2.2012;-20", None),
    "spaces and unknown words": ("Pvm Alin[C]\n2012-02-13  -10\n2012-02-14 -99.9\n2012-02-15  -20", None),
    "a factor apart from its unit": (
        'Date,Min temp x10 [°C]\n"Feb 13, 2012",-100\n"Feb 14, 2012",\n"Feb 15, 2012",-200',
        "0.1°C",
    ),
    "a code within the range": ("Month,Day,Year,Temp [°F]\n2,13,2012,14\n2,14,2012,-99\n2,15,2012,-4", None),
}
