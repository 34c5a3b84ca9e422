// The editor's team and skill matrix.

import { byId, html } from "../dom.js";
import { CellTable, plain } from "./cell-table.js";
import { parseNumber, parsePercent, parseSkill, parseText, showPercent } from "./cells.js";
import { amountOf } from "./draft.js";

const MATRIX_CELLS = 1500; // on a page

export class TeamTable extends CellTable {
  /** `absent` is the set of the operators who are ticked in the matrix. */
  constructor(draft, absent) {
    super(byId("team"), byId("team-pager"), "operator");
    Object.assign(this, { draft, absent });
    byId("add-operator").addEventListener("click", () => {
      draft.addOperator();
      this.reveal(draft.team.length - 1, "id");
    });
  }

  draw(first) {
    super.draw(first);
    this.table.parentNode.hidden = !this.draft.team.length;
    // Only a line without a team has these, so they stay in sight until they are cleared.
    byId("current-operators").hidden = this.draft.team.length > 0 && !this.draft.problem.current_operators;
  }

  reveal(place, field) {
    this.focusCell(place, (column) => column.field === field);
  }

  rows() {
    return this.draft.team;
  }

  columns() {
    const rename = (operator, text) => (this.draft.renameOperator(operator, text.trim()) ? undefined : "Each operator needs an id of their own.");
    return [
      { ...plain("id", "Id", parseText, "short"), store: rename },
      plain("name", "Name", parseText, "long"),
      { ...plain("efficiency", "Efficiency (%)", parsePercent), show: ({ efficiency }) => showPercent(efficiency), hint: () => "100%" },
      plain("current_station", "Today's station", parseNumber),
    ];
  }

  named(id) {
    return this.draft.operatorNamed(id);
  }

  remove(operator) {
    this.draft.removeOperator(operator);
    this.absent.delete(operator);
  }
}

export class SkillMatrix extends CellTable {
  constructor(draft, absent) {
    super(byId("skills"), byId("skills-pager"), "task");
    Object.assign(this, { draft, absent });
  }

  draw(first) {
    const { team } = this.draft;
    byId("skill-matrix").hidden = !team.length;
    this.pageSize = Math.min(Math.max(Math.floor(MATRIX_CELLS / team.length), 5), 100);
    super.draw(first);
  }

  reveal(place, operatorId) {
    this.focusCell(place, (column) => column.operator?.id === operatorId);
  }

  rows() {
    return this.draft.team.length ? this.draft.tasks : [];
  }

  heading(task) {
    return [task.id, " ", html("span", {}, task.name)];
  }

  columns() {
    return this.draft.team.map((operator) => ({
      operator, title: operator.name ?? operator.id, link: "at", kind: "number", takesWords: true,
      beneath: this.#tick(operator),
      show: (task) => this.#entry(task, operator.id),
      hint: () => showPercent(operator.efficiency ?? 1),
      store: (task, text) => this.draft.setSkill(task, operator.id, parseSkill(text)),
    }));
  }

  #entry(task, id) {
    const [time, skill] = [amountOf(task.operator_times, id), amountOf(task.skills, id)];
    if (time === null || (time === undefined && skill === 0)) return "no";
    return time ?? showPercent(skill);
  }

  #tick(operator) {
    const change = ({ target }) => (target.checked ? this.absent.add(operator) : this.absent.delete(operator));
    const label = `${operator.name ?? operator.id} is absent`;
    return html("label", { class: "check" }, html("input", { type: "checkbox", checked: this.absent.has(operator), "aria-label": label, change }), "absent");
  }
}
