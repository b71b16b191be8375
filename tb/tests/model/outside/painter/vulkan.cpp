// The program draws once and ends, so it destroys nothing.
#include <vulkan/vulkan_core.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "tb/tests/model/outside/painter/painter.hpp"

namespace pru::painter {
namespace {

constexpr VkFormat kFormat = VK_FORMAT_R32G32B32A32_SFLOAT;
constexpr VkRect2D kWhole{{0, 0}, {kSide, kSide}};

void require(VkResult result) {
  if (result != VK_SUCCESS) throw std::runtime_error("Vulkan fails: " + std::to_string(result));
}

/// A structure that is zero but for its type.
template <typename Info>
Info blank(VkStructureType type) {
  Info info{};
  info.sType = type;
  return info;
}

VkPhysicalDevice find_lavapipe() {
  setenv("MESA_SHADER_CACHE_DISABLE", "true", 0);
  setenv("VK_LOADER_DRIVERS_SELECT", "*lvp*", 1);  // Leave any real GPU alone.
  auto application = blank<VkApplicationInfo>(VK_STRUCTURE_TYPE_APPLICATION_INFO);
  application.apiVersion = VK_API_VERSION_1_3;
  auto info = blank<VkInstanceCreateInfo>(VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO);
  info.pApplicationInfo = &application;
  VkInstance instance{};
  std::array<VkPhysicalDevice, 16> devices{};
  std::uint32_t count = devices.size();
  if (vkCreateInstance(&info, nullptr, &instance) != VK_SUCCESS ||
      vkEnumeratePhysicalDevices(instance, &count, devices.data()) < 0) {
    count = 0;
  }
  for (std::uint32_t n = 0; n < count; ++n) {
    VkPhysicalDeviceProperties properties{};
    vkGetPhysicalDeviceProperties(devices.at(n), &properties);
    if (std::string(properties.deviceName).starts_with("llvmpipe")) return devices.at(n);
  }
  throw Absent("Vulkan finds no lavapipe");
}

/// lavapipe has one queue, and one kind of memory, which the host sees coherently.
class Lavapipe {
 public:
  Lavapipe() {
    const float priority = 1;
    auto queue = blank<VkDeviceQueueCreateInfo>(VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO);
    queue.queueCount = 1;
    queue.pQueuePriorities = &priority;
    VkPhysicalDeviceFeatures features{};
    features.largePoints = VK_TRUE;
    auto newer = blank<VkPhysicalDeviceVulkan13Features>(
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES);
    newer.dynamicRendering = VK_TRUE;
    auto info = blank<VkDeviceCreateInfo>(VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO);
    info.pNext = &newer;
    info.queueCreateInfoCount = 1;
    info.pQueueCreateInfos = &queue;
    info.pEnabledFeatures = &features;
    require(vkCreateDevice(find_lavapipe(), &info, nullptr, &device_));
    make_target();
  }

  Picture draw(const std::string& vertex_shader, const std::string& fragment_shader,
               const std::vector<Dot>& dots) const {
    VkCommandBuffer commands = begin_commands();
    change_layout(commands, VK_IMAGE_LAYOUT_UNDEFINED);
    auto attachment = blank<VkRenderingAttachmentInfo>(VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO);
    attachment.imageView = view_;
    attachment.imageLayout = VK_IMAGE_LAYOUT_GENERAL;
    attachment.loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR;
    auto rendering = blank<VkRenderingInfo>(VK_STRUCTURE_TYPE_RENDERING_INFO);
    rendering.renderArea = kWhole;
    rendering.layerCount = 1;
    rendering.colorAttachmentCount = 1;
    rendering.pColorAttachments = &attachment;
    vkCmdBeginRendering(commands, &rendering);
    VkPipelineLayout layout = make_layout();
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                      make_pipeline(layout, vertex_shader, fragment_shader));
    for (Dot dot : dots) {
      dot.x = 2 * dot.x / kSide - 1;
      dot.y = 2 * dot.y / kSide - 1;
      vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof dot, &dot);
      vkCmdDraw(commands, 1, 1, 0, 0);
    }
    vkCmdEndRendering(commands);
    change_layout(commands, VK_IMAGE_LAYOUT_GENERAL);
    run(commands);
    return read_target();
  }

 private:
  void make_target() {
    auto image = blank<VkImageCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO);
    image.imageType = VK_IMAGE_TYPE_2D;
    image.format = kFormat;
    image.extent = {kSide, kSide, 1};
    image.mipLevels = 1;
    image.arrayLayers = 1;
    image.samples = VK_SAMPLE_COUNT_1_BIT;
    image.tiling = VK_IMAGE_TILING_LINEAR;
    image.usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    require(vkCreateImage(device_, &image, nullptr, &image_));
    VkMemoryRequirements needs{};
    vkGetImageMemoryRequirements(device_, image_, &needs);
    auto allocation = blank<VkMemoryAllocateInfo>(VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO);
    allocation.allocationSize = needs.size;
    require(vkAllocateMemory(device_, &allocation, nullptr, &memory_));
    require(vkBindImageMemory(device_, image_, memory_, 0));
    auto view = blank<VkImageViewCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO);
    view.image = image_;
    view.viewType = VK_IMAGE_VIEW_TYPE_2D;
    view.format = kFormat;
    view.subresourceRange = kColors;
    require(vkCreateImageView(device_, &view, nullptr, &view_));
  }

  [[nodiscard]] Picture read_target() const {
    const VkImageSubresource colors{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0};
    VkSubresourceLayout rows{};
    vkGetImageSubresourceLayout(device_, image_, &colors, &rows);
    void* bytes = nullptr;
    require(vkMapMemory(device_, memory_, 0, VK_WHOLE_SIZE, 0, &bytes));
    Picture picture(std::size_t{kSide} * kSide);
    for (std::size_t y = 0; y < kSide; ++y) {
      std::memcpy(&picture[y * kSide], static_cast<char*>(bytes) + rows.offset + y * rows.rowPitch,
                  kSide * sizeof picture[0]);
    }
    return picture;
  }

  [[nodiscard]] VkPipelineShaderStageCreateInfo make_stage(VkShaderStageFlagBits kind,
                                                           const std::string& path) const {
    std::vector<std::uint32_t> words(std::filesystem::file_size(path) / 4);
    auto code = blank<VkShaderModuleCreateInfo>(VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
    code.codeSize = 4 * words.size();
    code.pCode = words.data();
    std::ifstream(path, std::ios::binary)
        .read(reinterpret_cast<char*>(words.data()), static_cast<std::streamsize>(code.codeSize));
    auto stage =
        blank<VkPipelineShaderStageCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO);
    stage.stage = kind;
    stage.pName = "main";
    require(vkCreateShaderModule(device_, &code, nullptr, &stage.module));
    return stage;
  }

  [[nodiscard]] VkPipelineLayout make_layout() const {
    const VkPushConstantRange dot{VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof(Dot)};
    auto info = blank<VkPipelineLayoutCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO);
    info.pushConstantRangeCount = 1;
    info.pPushConstantRanges = &dot;
    VkPipelineLayout layout{};
    require(vkCreatePipelineLayout(device_, &info, nullptr, &layout));
    return layout;
  }

  [[nodiscard]] VkPipeline make_pipeline(VkPipelineLayout layout, const std::string& vertex_shader,
                                         const std::string& fragment_shader) const {
    const std::array stages{make_stage(VK_SHADER_STAGE_VERTEX_BIT, vertex_shader),
                            make_stage(VK_SHADER_STAGE_FRAGMENT_BIT, fragment_shader)};
    const auto no_inputs = blank<VkPipelineVertexInputStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO);
    auto assembly = blank<VkPipelineInputAssemblyStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO);
    assembly.topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
    const VkViewport viewport{0, 0, kSide, kSide, 0, 1};
    auto view = blank<VkPipelineViewportStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO);
    view.viewportCount = 1;
    view.pViewports = &viewport;
    view.scissorCount = 1;
    view.pScissors = &kWhole;
    auto raster = blank<VkPipelineRasterizationStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO);
    raster.lineWidth = 1;
    auto samples = blank<VkPipelineMultisampleStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO);
    samples.rasterizationSamples = VK_SAMPLE_COUNT_1_BIT;
    VkPipelineColorBlendAttachmentState unblended{};
    unblended.colorWriteMask = 0xf;
    auto blend = blank<VkPipelineColorBlendStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO);
    blend.attachmentCount = 1;
    blend.pAttachments = &unblended;
    auto formats =
        blank<VkPipelineRenderingCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
    formats.colorAttachmentCount = 1;
    formats.pColorAttachmentFormats = &kFormat;

    auto info =
        blank<VkGraphicsPipelineCreateInfo>(VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO);
    info.pNext = &formats;
    info.stageCount = stages.size();
    info.pStages = stages.data();
    info.pVertexInputState = &no_inputs;
    info.pInputAssemblyState = &assembly;
    info.pViewportState = &view;
    info.pRasterizationState = &raster;
    info.pMultisampleState = &samples;
    info.pColorBlendState = &blend;
    info.layout = layout;
    VkPipeline pipeline{};
    require(vkCreateGraphicsPipelines(device_, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline));
    return pipeline;
  }

  [[nodiscard]] VkCommandBuffer begin_commands() const {
    const auto pool = blank<VkCommandPoolCreateInfo>(VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO);
    auto one = blank<VkCommandBufferAllocateInfo>(VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO);
    one.commandBufferCount = 1;
    require(vkCreateCommandPool(device_, &pool, nullptr, &one.commandPool));
    VkCommandBuffer commands{};
    require(vkAllocateCommandBuffers(device_, &one, &commands));
    const auto begin = blank<VkCommandBufferBeginInfo>(VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO);
    require(vkBeginCommandBuffer(commands, &begin));
    return commands;
  }

  /// To the general layout, with all that was written visible to the host and to later commands.
  void change_layout(VkCommandBuffer commands, VkImageLayout from) const {
    auto barrier = blank<VkImageMemoryBarrier>(VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER);
    barrier.srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT;
    barrier.dstAccessMask = VK_ACCESS_MEMORY_WRITE_BIT | VK_ACCESS_HOST_READ_BIT;
    barrier.oldLayout = from;
    barrier.newLayout = VK_IMAGE_LAYOUT_GENERAL;
    barrier.image = image_;
    barrier.subresourceRange = kColors;
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 0,
                         nullptr, 0, nullptr, 1, &barrier);
  }

  void run(VkCommandBuffer commands) const {
    require(vkEndCommandBuffer(commands));
    auto submit = blank<VkSubmitInfo>(VK_STRUCTURE_TYPE_SUBMIT_INFO);
    submit.commandBufferCount = 1;
    submit.pCommandBuffers = &commands;
    VkQueue queue{};
    vkGetDeviceQueue(device_, 0, 0, &queue);
    require(vkQueueSubmit(queue, 1, &submit, VK_NULL_HANDLE));
    require(vkQueueWaitIdle(queue));
  }

  static constexpr VkImageSubresourceRange kColors{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

  VkDevice device_{};
  VkImage image_{};
  VkDeviceMemory memory_{};
  VkImageView view_{};
};

}  // namespace

Picture draw_with_lavapipe(const std::string& vertex_shader, const std::string& fragment_shader,
                           const std::vector<Dot>& dots) {
  return Lavapipe().draw(vertex_shader, fragment_shader, dots);
}

}  // namespace pru::painter
