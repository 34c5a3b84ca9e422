"""Seeded lines, written with many of the planners' habits at once, read back as they were."""

import random
import string

import pytest

from tests.files.support import inspect, shape, text

# Encoding, "and", none, total, then the headers of id, name, time, predecessors and successors.
LANGUAGES = [
    "utf-8|and|none|Total|Task|Description|Time (s)|Predecessors|Successors",
    "utf-16|&|N/A|Sum|Op No.|Operation|Std time|Depends on|Followed by",
    "gbk|和|无|合计|工序号|工序名称|作业时间（秒）|紧前工序|紧后工序",
    "cp1252|und|keine|Summe|Nr.|Tätigkeit|Dauer [s]|Vorgänger|Nachfolger",
    "cp1252|et|aucun|Total|Opération|Libellé|Durée|Antécédents|Successeurs",
    "cp1252|y|ninguna|Total|Código|Actividad|Duración|Predecesoras|Sucesoras",
    "utf-8-sig|e|nenhuma|Soma|Tarefa|Descrição|Tempo (seg)|Precedência|Sucessoras",
    "cp1254|ve|yok|Toplam|İş No|İş Tanımı|Süre (sn)|Öncüller|Ardıllar",
    "utf-16-le|dan|tidak ada|Jumlah|No|Elemen Kerja|Waktu|Pendahulu|Penerus",
    "cp932|と|なし|合計|作業番号|作業名|作業時間|先行作業|後続作業",
    "cp949|및|없음|합계|공정번호|공정명|작업시간|선행공정|후속공정",
]
PARTS = ["base", "arm", "cord", "shade", "switch", "spring", "label", "plug", "pad", "lens"]
ID_STYLES = [
    lambda n: str(n + 1),
    lambda n: str(10 * n + 10),
    lambda n: f"OP{n + 1:02}",
    lambda n: f"T-{n + 1}",
    lambda n: string.ascii_uppercase[n],
    lambda n: f"Mount {PARTS[n % 10]} {'abc'[n // 10]}",
]


def random_line(pick):
    ids = list(map(pick.choice(ID_STYLES), range(pick.randint(5, 24))))
    return {
        task: (
            pick.randint(0, 400) / 4,
            sorted(pick.sample(ids[:n], min(n, pick.randint(n == 1, 3)))),
        )
        for n, task in enumerate(ids)
    }


def written(line, pick):
    encoding, conjunction, none, total, *headers = pick.choice(LANGUAGES).split("|")
    forwards, none = pick.random() < 0.25, pick.choice(["", "-", "0", "[]", none])
    joiner = pick.choice([",", ", ", "; ", " ", "\n", f" {conjunction} "])
    listed = pick.choice(["{}", "{}", "[{}]"]).format
    mark, unit = pick.choice(".,"), pick.choice(["", "", " s"])

    def links(task):
        others = [t for t in line if task in line[t][1]] if forwards else line[task][1]
        return listed(joiner.join(others)) if others else none

    def time(value):
        return f"{value:g}".replace(".", mark) + unit

    order = pick.choice([list(line), list(line), pick.sample(list(line), len(line))])
    columns = [
        [headers[0], *order, ""],
        [
            headers[2],
            *(time(line[task][0]) for task in order),
            time(sum(t for t, _ in line.values())),
        ],
        [headers[3 + forwards], *map(links, order), ""],
    ]
    extras = [
        [headers[1], *(f"Fit the {pick.choice(PARTS)}" for _ in order), ""],
        ["Qty", *(pick.randint(1, 3) for _ in order), ""],
        ["Zzz", *(pick.randint(1, 9) for _ in order), ""],
        [""] * (len(order) + 2),
    ]
    columns += pick.sample(extras, pick.randint(0, 4))
    columns[0][-1] = total
    if pick.random() < 0.3:
        pick.shuffle(columns)
    if pick.random() < 0.2:
        columns.insert(0, ["", *range(len(order)), ""])
    rows = [list(row) for row in zip(*columns, strict=True)]
    rows[0] = list(map(pick.choice([str, str.upper, " {} ".format]), rows[0]))
    above = pick.choice(
        [[], [["Line 4, time study"], []], [["Product", "Lamp", "Takt", 60], [], []]]
    )
    below = pick.choice([[], rows[-1:], [[], rows[-1], [], ["Approved by:", "", "Date:"]]])
    return text(above + rows[:-1] + below, pick.choice(",;\t")).encode(encoding)


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_a_line_is_read_however_it_is_laid_out(first):
    for seed in range(first, first + 50):
        pick = random.Random(seed)
        line = random_line(pick)
        assert shape(inspect(written(line, pick)).problem) == line, seed
