"""QGIS's own forms and relations for a site's tables.

Where there is no plugin, a form's expressions do what they can of its work. They would fight it, so they are taken
off while it has the layers, and put back in what it saves or leaves behind.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from qgis.core import (
    Qgis,
    QgsAttributeEditorContainer,
    QgsAttributeEditorField,
    QgsAttributeEditorRelation,
    QgsDefaultValue,
    QgsEditFormConfig,
    QgsEditorWidgetSetup,
    QgsExpression,
    QgsFieldConstraints,
    QgsMapLayer,
    QgsOptionalExpression,
    QgsProject,
    QgsProperty,
    QgsPropertyCollection,
    QgsReadWriteContext,
    QgsRelation,
    QgsRelationContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtXml import QDomDocument

from ...soilclass_core.gis.migration import PREFIX
from ...soilclass_core.render.forms.fields import (
    EXISTS,
    HIDDEN,
    KEYS,
    OTHER,
    RESULTS,
    TITLES,
    FormField,
    first_tabs,
    form_fields,
)
from ...soilclass_core.render.forms.stored import STORED_FORM
from ...soilclass_core.render.forms.without_plugin import (
    OUT_OF_DATE,
    ROWS_WARNING,
    fields_without_plugin,
    is_out_of_date,
    tab_conditions,
)
from ...soilclass_core.site.model import HOLE_TABLES, OBSERVATIONS, Site
from ...soilclass_core.site.records import Borehole, GradingPoint, Row, SiteInfo
from ...soilclass_core.site.schema import columns
from ..features import plain_row
from .carry import CHILDREN

# The elements of a layer's XML in which its form differs without the plugin.
_SWITCHED = (
    *("fieldConfiguration", "aliases", "defaults", "constraints", "constraintExpressions"),
    *("labelOnTop", "dataDefinedFieldProperties"),
)


def add_forms(layers: Mapping[str, QgsVectorLayer], project: QgsProject) -> None:
    """A layer that already has a designed form keeps it, whether it is ours from a saved project or the user's."""
    relations = {
        parent: [
            _relation(layers[parent], layers[child], KEYS[parent], project)
            for child in children
            if child in layers and (parent, child) != (Borehole.table, GradingPoint.table)
        ]
        for parent, children in CHILDREN.items()
    }
    unit = _unit(layers)
    for record in (each for each in OBSERVATIONS if each.table in layers):
        layer, children = layers[record.table], relations.get(record.table, [])
        tabs = layer.editFormConfig().layout() == QgsEditFormConfig.EditorLayout.TabLayout
        with _at_one_stroke(layer):
            if not tabs or layer.customProperty(STORED_FORM) or any(new for _, new in children):
                layer.removeCustomProperty(STORED_FORM)
                _add_form(layer, record, [relation for relation, _ in children], unit)
            else:
                _mend_old_boxes(layer, form_fields(record.table, unit))
                _switch(layer, record, unit, plugin=True)


def leave_forms(layers: Mapping[str, QgsVectorLayer]) -> None:
    """For when the plugin is unloaded."""
    for record in (each for each in HOLE_TABLES if each.table in layers):
        with _at_one_stroke(layers[record.table]):
            _switch(layers[record.table], record, _unit(layers), plugin=False)


@contextmanager
def _at_one_stroke(layer: QgsVectorLayer) -> Iterator[None]:
    """An open form is built again whenever a field's setting changes, which for a hundred of them takes minutes."""
    before, was_blocked = layer.fields(), layer.blockSignals(True)
    try:
        yield
    finally:
        layer.blockSignals(was_blocked)
        if layer.fields() != before:
            layer.updatedFields.emit()


def write_form(layers: Mapping[str, QgsVectorLayer], layer: QgsMapLayer, element: Any, document: Any) -> None:
    """Make the form in a project's file the one for a QGIS without the plugin. `element` is that of the layer."""
    record = next((each for each in HOLE_TABLES if layers.get(each.table) is layer), None)
    if record is None:
        return
    # The layer's own clone() would make every column with a constraint a required one.
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    copy = QgsVectorLayer(layer.source(), "", "ogr", options)
    style, parts = QDomDocument(), QgsMapLayer.StyleCategory.Fields | QgsMapLayer.StyleCategory.Forms
    layer.exportNamedStyle(style, QgsReadWriteContext(), parts)
    if not (copy.isValid() and copy.importNamedStyle(style, parts)[0]):
        return
    _switch(copy, record, _unit(layers), plugin=False)
    style = QDomDocument()
    copy.exportNamedStyle(style, QgsReadWriteContext(), parts)
    for name in _SWITCHED:
        new = document.importNode(style.documentElement().firstChildElement(name), True)
        element.replaceChild(new, element.firstChildElement(name))
    form = element.firstChildElement("attributeEditorForm")  # not from the copy, whose tabs have lost their relations
    for rows in _elements(form, "attributeEditorRelation"):
        if rows.attribute("relation").startswith(PREFIX):
            rows.setAttribute("showLabel", "1")
            rows.setAttribute("label", ROWS_WARNING)
    for tab in _elements(form, "attributeEditorContainer"):
        if shown := tab_conditions(record).get(tab.attribute("name")):
            tab.setAttribute("visibilityExpressionEnabled", "1")
            tab.setAttribute("visibilityExpression", shown)


def _elements(parent: Any, tag: str) -> list[Any]:
    found = parent.elementsByTagName(tag)
    return [found.item(index).toElement() for index in range(found.count())]


def _unit(layers: Mapping[str, QgsVectorLayer]) -> str:
    return next(map(plain_row, layers[SiteInfo.table].getFeatures()), {}).get("units") or ""


def _switch(layer: QgsVectorLayer, record: type[Row], unit: str, *, plugin: bool) -> None:
    """Change only what differs between the two forms, and of that only what the user has left as it was."""
    config = layer.editFormConfig()
    config.setLayout(config.layout())  # until it is written to, it shares its tabs with the layer's copies
    for ours, alone in zip(form_fields(record.table, unit), fields_without_plugin(record.table, unit)):
        index = layer.fields().indexOf(ours.name)
        old, new = (alone, ours) if plugin else (ours, alone)
        if old == new or index < 0:
            continue
        default, rule = layer.defaultValueDefinition(index), layer.constraintExpression(index)
        # Whatever works on each update must go, even if another release wrote it.
        if (plugin and default.applyOnUpdate()) or (
            default.expression() == old.default and (old.default != new.default or rule == old.rule)
        ):
            own_label = layer.attributeAlias(index)
            is_ours = own_label.startswith(ours.label.partition(" (")[0])
            _set_up_field(layer, config, new if is_ours else new._replace(label=own_label), old)
    for tab in config.tabs():
        if isinstance(tab, QgsAttributeEditorContainer) and (shown := tab_conditions(record).get(tab.name())):
            tab.setVisibilityExpression(QgsOptionalExpression(QgsExpression(shown), not plugin))
    for element in _relation_elements(config.tabs()):
        element.setShowLabel(not plugin)
        element.setLabel("" if plugin else ROWS_WARNING)
    layer.setEditFormConfig(config)


def _relation_elements(elements: Sequence[Any]) -> Iterator[Any]:
    for element in elements:
        if isinstance(element, QgsAttributeEditorContainer):
            yield from _relation_elements(element.children())
        elif isinstance(element, QgsAttributeEditorRelation) and element.name().startswith(PREFIX):
            yield element


def _mend_old_boxes(layer: QgsVectorLayer, fields: Sequence[FormField]) -> None:
    """Release 1.0 saved boxes of several lines, known by the default that it gave, and drop-downs of the word true."""
    known = {field.name: field for field in fields}
    for index, name in enumerate(layer.fields().names()):
        entries = layer.editorWidgetSetup(index).config().get("map")
        if name in known and isinstance(entries, list) and {"yes": "true"} in entries:
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup(*known[name].widget))
        if layer.defaultValueDefinition(index).expression() == f"""coalesce("{name}", '')""":
            layer.setDefaultValueDefinition(index, QgsDefaultValue())
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("TextEdit", {"IsMultiline": False}))


def offer_own_terms(layers: Mapping[str, QgsVectorLayer], site: Site) -> None:
    """Add to the drop-downs what the site has and they lack, such as U100, or saving a form would blank it."""
    for record in (each for each in HOLE_TABLES if each.table in layers):
        layer = layers[record.table]
        filled = set[str]().union(*map(vars, getattr(site, record.table)))
        for column in (each for each in columns(record) if each.name in filled):
            index = layer.fields().indexOf(column.name)
            setup = layer.editorWidgetSetup(index)
            entries = setup.config().get("map")
            if index >= 0 and column.kind is str and setup.type() == "ValueMap" and isinstance(entries, list):
                used = {getattr(row, column.name) for row in getattr(site, record.table)}
                lacking = used - {None, *(value for entry in entries for value in entry.values())}
                if lacking:
                    entries += [{term: term} for term in sorted(lacking)]
                    layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("ValueMap", {"map": entries}))


def _relation(
    parent: QgsVectorLayer, child: QgsVectorLayer, keys: tuple[str, ...], project: QgsProject
) -> tuple[QgsRelation, bool]:
    """The relation between two layers, and whether it is new."""
    manager = project.relationManager()
    for relation in manager.referencingRelations(child):
        if relation.referencedLayerId() == parent.id() and relation.isValid():
            return relation, False
    relation = QgsRelation(QgsRelationContext(project))
    relation.setId(PREFIX + child.id())
    relation.setName(child.source().partition("layername=")[2].partition("|")[0].removeprefix(PREFIX).capitalize())
    relation.setReferencedLayer(parent.id())
    relation.setReferencingLayer(child.id())
    for key in keys:
        relation.addFieldPair(key, key)
    manager.addRelation(relation)
    return relation, True


def _add_form(layer: QgsVectorLayer, record: type[Row], relations: list[QgsRelation], unit: str) -> None:
    known = {field.name: field for field in form_fields(record.table, unit)}
    stored = {field.name: field for field in fields_without_plugin(record.table, unit)}
    config = layer.editFormConfig()
    config.setLayout(QgsEditFormConfig.EditorLayout.TabLayout)
    config.clearTabs()
    titles = (*first_tabs(record), *(relation.name() for relation in relations), RESULTS, OTHER, OUT_OF_DATE)
    tabs = {title: QgsAttributeEditorContainer(title, None) for title in titles}
    for index, name in enumerate(layer.fields().names()):
        if name in HIDDEN:
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("Hidden", {}))
            continue
        if name in known:
            _set_up_field(layer, config, known[name], stored[name])
        tab = tabs[known[name].tab if name in known else OTHER]
        tab.addChildElement(QgsAttributeEditorField(name, index, tab))
    for relation in relations:
        tab = tabs[relation.name()]
        # Rows that were added before the form's OK would stay under the id that it had then.
        tab.setVisibilityExpression(QgsOptionalExpression(QgsExpression(EXISTS)))
        element = QgsAttributeEditorRelation(relation, tab)
        element.setShowLabel(False)
        element.setRelationWidgetTypeId("relation_editor")
        # Linking and unlinking would leave rows without a borehole.
        element.setRelationEditorConfiguration({"buttons": "SaveChildEdits|AddChildFeature|DeleteChildFeature"})
        tab.addChildElement(element)
    if stale := is_out_of_date(record):
        tabs[RESULTS].setVisibilityExpression(QgsOptionalExpression(QgsExpression(f"NOT ({stale})")))
        tabs[OUT_OF_DATE].setVisibilityExpression(QgsOptionalExpression(QgsExpression(stale)))
    for tab in tabs.values():
        if tab.children() or (stale and tab.name() == OUT_OF_DATE):
            if hasattr(tab, "setType"):  # from QGIS 3.32
                tab.setType(Qgis.AttributeEditorContainerType.Tab)
            else:
                tab.setIsGroupBox(False)
            config.addTab(tab)
    layer.setEditFormConfig(config)
    layer.setDisplayExpression(TITLES[record.table])
    table = layer.attributeTableConfig()
    table.update(layer.fields())
    if "top" in known:
        table.setSortExpression('"top"')
    layer.setAttributeTableConfig(table)


def _set_up_field(layer: QgsVectorLayer, config: QgsEditFormConfig, field: FormField, old: FormField) -> None:
    """Each setting makes QGIS rebuild all the layer's fields, so those that are right already are left.

    A default or a rule is taken away only if `old`, the same field of the other form, has one.
    """
    index = layer.fields().indexOf(field.name)
    setup, default = layer.editorWidgetSetup(index), layer.defaultValueDefinition(index)
    if layer.attributeAlias(index) != field.label:
        layer.setFieldAlias(index, field.label)
    if (setup.type(), setup.config()) != field.widget:
        layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup(*field.widget))
    if (field.default or old.default) and default.expression() != field.default:
        layer.setDefaultValueDefinition(index, QgsDefaultValue(field.default, field.on_update))
    if (field.rule or old.rule) and layer.constraintExpression(index) != field.rule:
        kind, strengths = QgsFieldConstraints.Constraint.ConstraintExpression, QgsFieldConstraints.ConstraintStrength
        strength = strengths.ConstraintStrengthHard if field.is_hard else strengths.ConstraintStrengthSoft
        layer.setConstraintExpression(index, field.rule, field.asks)
        if field.rule:
            layer.setFieldConstraint(index, kind, strength)
        else:
            layer.removeFieldConstraint(index, kind)
    config.setReadOnly(index, field.read_only)
    config.setLabelOnTop(index, field.label_on_top)
    properties = QgsPropertyCollection()
    if field.live_label:
        properties.setProperty(
            QgsEditFormConfig.DataDefinedProperty.Alias, QgsProperty.fromExpression(field.live_label)
        )
    if field.live_label or config.dataDefinedFieldProperties(field.name).hasActiveProperties():
        config.setDataDefinedFieldProperties(field.name, properties)
